package io.neurodrip.connectors.recordings.edf;

import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.core.recording.Stimulus;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The header and the events of BioSig's General Data Format, versions 1 and 2. Its records lie as
 * EDF's do.
 */
final class Gdf {
  private static final int BLOCK = 256;
  private static final Map<Integer, Encoding> ENCODINGS =
      Map.of(
          1,
          Encoding.INT8,
          2,
          Encoding.UINT8,
          3,
          Encoding.INT16,
          4,
          Encoding.UINT16,
          5,
          Encoding.INT32,
          6,
          Encoding.UINT32,
          7,
          Encoding.INT64,
          16,
          Encoding.FLOAT32,
          17,
          Encoding.FLOAT64,
          279,
          Encoding.INT24);

  /** By the codes of ISO 11073. */
  private static final Map<Integer, String> UNITS =
      Map.of(4256, "V", 4274, "mV", 4275, "uV", 4276, "nV");

  /** An event with this bit ends the one without it. */
  private static final int ENDS = 0x8000;

  private static final int NEW_SEGMENT = 0x7FFE;

  private final OpenFile file;
  private final ByteBuffer fixed;
  private final double version;
  private final boolean isFirst;

  Gdf(OpenFile file) {
    this.file = file;
    fixed = file.read(0, BLOCK);
    version = Double.parseDouble(file.start().substring(4, 8));
    isFirst = version < 1.9;
  }

  EdfHeader header(Reading reading) {
    int count = reading.channels(isFirst ? fixed.getInt(252) : fixed.getChar(252));
    long start = isFirst ? fixed.getLong(184) : (long) BLOCK * fixed.getChar(184);
    if (start < BLOCK * (count + 1L)) {
      throw file.error("has a damaged header: it is too short for " + count + " signals");
    }
    EdfHeader.Fields texts = new EdfHeader.Fields(file, file.bytes(BLOCK, BLOCK * count), count);
    ByteBuffer numbers = file.read(BLOCK, BLOCK * count);
    Encoding ofLimits = isFirst ? Encoding.INT64 : Encoding.FLOAT64;
    List<EdfHeader.Signal> signals = new ArrayList<>();
    long size = 0;
    for (int i = 0; i < count; i++) {
      int samples = numbers.getInt(216 * count + 4 * i);
      int type = numbers.getInt(220 * count + 4 * i);
      Encoding encoding = ENCODINGS.get(type);
      if (encoding == null
          || samples < 0
          || size + (long) samples * encoding.size > EdfHeader.MAX_RECORD_SIZE) {
        throw file.error(
            "cannot be read: signal %s has %s samples a record, of GDF's type %s"
                .formatted(i + 1, samples, type));
      }
      String unit =
          isFirst
              ? texts.text(96, 8, i)
              : UNITS.getOrDefault(
                  (int) numbers.getChar(102 * count + 2 * i), texts.text(96, 6, i));
      signals.add(
          new EdfHeader.Signal(texts.text(0, 16, i), unit, 1, 0, samples, (int) size, encoding)
              .scaled(
                  numbers.getDouble(104 * count + 8 * i),
                  numbers.getDouble(112 * count + 8 * i),
                  ofLimits.get(numbers, 120 * count + 8 * i),
                  ofLimits.get(numbers, 128 * count + 8 * i)));
      size += (long) samples * encoding.size;
    }
    boolean isFraction = version < 2.21;
    return new EdfHeader(
        start,
        EdfHeader.records(file, start, size, (double) fixed.getLong(236), reading.notices),
        isFraction ? Encoding.UINT32.get(fixed, 244) : fixed.getDouble(244),
        isFraction ? Encoding.UINT32.get(fixed, 248) : 1,
        (int) size,
        false,
        signals);
  }

  /** The table after the records. Each event is labelled with its type's number, as in MNE. */
  List<Stimulus> events(Reading reading, EdfHeader header, double sfreq) {
    long at = header.position(header.records());
    if (header.records() != fixed.getLong(236) || at + 8 > file.size()) {
      return List.of();
    }
    ByteBuffer head = file.read(at, 8);
    int threeBytes = head.getInt(0) >>> 8;
    int count = version < 1.94 ? head.getInt(4) : threeBytes;
    double stated = version < 1.94 ? threeBytes : head.getFloat(4);
    if (count < 0 || count > 1 << 24 || at + 8 + 6L * count > file.size()) {
      reading.notice("is cut short in its table of events, which is left out");
      return List.of();
    }
    ByteBuffer table = file.read(at + 8, 6 * count);
    List<Stimulus> events = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int type = table.getChar(4 * count + 2 * i);
      double onset = (Encoding.UINT32.get(table, 4 * i) - 1) / (stated > 0 ? stated : sfreq);
      if (type < ENDS) {
        events.add(new Stimulus(onset, type == NEW_SEGMENT ? "boundary" : Integer.toString(type)));
      }
    }
    return events;
  }
}
