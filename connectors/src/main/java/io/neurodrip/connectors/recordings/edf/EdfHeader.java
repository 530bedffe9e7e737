package io.neurodrip.connectors.recordings.edf;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.core.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The header of an EDF, BDF or GDF file. The fields that name the patient are never read.
 *
 * @param size its bytes
 * @param records the whole data records that the file holds
 * @param discontinuous whether records may have gaps between them
 */
record EdfHeader(
    long size,
    long records,
    double recordTicks,
    double ticksPerSecond,
    int recordSize,
    boolean discontinuous,
    List<Signal> signals) {
  private static final int FIXED_SIZE = 256;
  static final int MAX_RECORD_SIZE = 1 << 28;

  /**
   * One signal, whose value is gain × sample + offset.
   *
   * @param count its samples in a record
   * @param at its first byte in a record
   */
  record Signal(
      String label, String unit, double gain, double offset, int count, int at, Encoding encoding) {
    /** Scaled so that its digital range is the physical one, unless either is empty. */
    Signal scaled(double physicalMin, double physicalMax, double digitalMin, double digitalMax) {
      double slope = (physicalMax - physicalMin) / (digitalMax - digitalMin);
      return Double.isFinite(slope) && slope != 0
          ? new Signal(label, unit, slope, physicalMin - slope * digitalMin, count, at, encoding)
          : this;
    }

    boolean isAnnotations() {
      return label.equals("EDF Annotations") || label.equals("BDF Annotations");
    }
  }

  static EdfHeader read(OpenFile file, Consumer<String> notices) {
    Fields fixed = new Fields(file, file.bytes(0, FIXED_SIZE), 1);
    Encoding encoding = fixed.bytes[0] == (byte) 0xFF ? Encoding.INT24 : Encoding.INT16;
    int sampleSize = encoding.size;
    double count = fixed.number(252, 4, 0, "number of signals");
    if (count < 1 || count != (int) count) {
      throw file.error("has a damaged header: it counts " + plain(count) + " signals");
    }
    Fields each = new Fields(file, file.bytes(FIXED_SIZE, FIXED_SIZE * (int) count), (int) count);
    List<Signal> signals = new ArrayList<>();
    long size = 0;
    for (int i = 0; i < count; i++) {
      double samples = each.number(216, 8, i, "number of samples");
      if (samples < 0
          || samples != (int) samples
          || size + samples * sampleSize > MAX_RECORD_SIZE) {
        throw file.error(
            "has a damaged header: signal %s counts %s samples a record"
                .formatted(i + 1, plain(samples)));
      }
      signals.add(signal(each, i, (int) samples, (int) size, encoding));
      size += ((long) samples) * sampleSize;
    }
    long start = FIXED_SIZE * ((long) count + 1);
    return new EdfHeader(
        start,
        records(file, start, size, fixed.number(236, 8, 0, "number of records"), notices),
        fixed.number(244, 8, 0, "duration of a record"),
        1,
        (int) size,
        fixed.text(192, 44, 0).matches("[EB]DF\\+D.*"),
        signals);
  }

  /** As many of the {@code stated} records of some size as the file holds after its header. */
  static long records(
      OpenFile file, long start, long size, double stated, Consumer<String> notices) {
    long held = size == 0 ? 0 : (file.size() - start) / size;
    if (held <= 0) {
      throw file.error("holds no samples; it is cut off after its header");
    }
    if (stated > held) {
      notices.accept(
          file.path + " is cut short: it holds " + held + " of its " + plain(stated) + " records");
    }
    // A recorder that is still running, or that crashed, leaves the count at −1 or 0.
    return stated < 1 ? held : Math.min(held, (long) stated);
  }

  private static Signal signal(Fields each, int i, int samples, int at, Encoding encoding) {
    Signal bare = new Signal(each.text(0, 16, i), each.text(96, 8, i), 1, 0, samples, at, encoding);
    return bare.isAnnotations()
        ? bare
        : bare.scaled(
            each.number(104, 8, i, "physical minimum"),
            each.number(112, 8, i, "physical maximum"),
            each.number(120, 8, i, "digital minimum"),
            each.number(128, 8, i, "digital maximum"));
  }

  double recordSeconds() {
    return recordTicks / ticksPerSecond;
  }

  /** That of a signal with so many samples in a record. */
  double rate(int count) {
    return count * ticksPerSecond / recordTicks;
  }

  /** Where a data record starts in the file. */
  long position(long record) {
    return size + record * recordSize;
  }

  /** Text fields of a fixed width, each of which is repeated for every signal. */
  record Fields(OpenFile file, byte[] bytes, int repeats) {
    String text(int start, int width, int index) {
      int from = start * repeats + index * width;
      return TextFile.decode(bytes, from, from + width).replace('\0', ' ').strip();
    }

    double number(int start, int width, int index, String what) {
      try {
        double value = new BigDecimal(text(start, width, index).replace(',', '.')).doubleValue();
        if (Double.isFinite(value)) {
          return value;
        }
        throw new NumberFormatException();
      } catch (NumberFormatException e) {
        throw new BadInputException(
            "%s has a damaged header: the %s%s is not a number"
                .formatted(file.path, what, repeats > 1 ? " of signal " + (index + 1) : ""),
            e);
      }
    }
  }
}
