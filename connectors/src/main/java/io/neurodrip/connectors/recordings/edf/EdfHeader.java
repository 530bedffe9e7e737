package io.neurodrip.connectors.recordings.edf;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.recordings.OpenFile;
import io.neurodrip.core.BadInputException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The header of an EDF or BDF file. The fields that name the patient are never read.
 *
 * @param sampleSize 2 bytes in EDF, 3 in BDF
 * @param records the whole data records that the file holds
 * @param discontinuous whether records may have gaps between them
 */
record EdfHeader(
    int sampleSize,
    long records,
    double recordSeconds,
    int recordSize,
    boolean discontinuous,
    List<Signal> signals) {
  private static final int FIXED_SIZE = 256;
  private static final int MAX_RECORD_SIZE = 1 << 28;

  /**
   * One signal, whose value is gain × sample + offset.
   *
   * @param count its samples in a record
   * @param at its first byte in a record
   */
  record Signal(String label, String unit, double gain, double offset, int count, int at) {
    boolean isAnnotations() {
      return label.equals("EDF Annotations") || label.equals("BDF Annotations");
    }
  }

  static EdfHeader read(OpenFile file, Consumer<String> notices) {
    Fields fixed = new Fields(file, file.bytes(0, FIXED_SIZE), 1);
    int sampleSize = fixed.bytes[0] == (byte) 0xFF ? 3 : 2;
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
      signals.add(signal(each, i, (int) samples, (int) size));
      size += ((long) samples) * sampleSize;
    }
    double stated = fixed.number(236, 8, 0, "number of records");
    long held = size == 0 ? 0 : (file.size() - FIXED_SIZE * ((long) count + 1)) / size;
    if (held == 0) {
      throw file.error("holds no samples; it is cut off after its header");
    }
    if (stated > held) {
      notices.accept(
          file.path + " is cut short: it holds " + held + " of its " + plain(stated) + " records");
    }
    // A recorder that is still running, or that crashed, leaves the count at −1 or 0.
    long records = stated < 1 ? held : Math.min(held, (long) stated);
    double seconds = fixed.number(244, 8, 0, "duration of a record");
    boolean discontinuous = fixed.text(192, 44, 0).matches("[EB]DF\\+D.*");
    return new EdfHeader(sampleSize, records, seconds, (int) size, discontinuous, signals);
  }

  private static Signal signal(Fields each, int i, int samples, int at) {
    Signal bare = new Signal(each.text(0, 16, i), each.text(96, 8, i), 1, 0, samples, at);
    if (bare.isAnnotations()) {
      return bare;
    }
    double physicalMin = each.number(104, 8, i, "physical minimum");
    double digitalMin = each.number(120, 8, i, "digital minimum");
    double gain =
        (each.number(112, 8, i, "physical maximum") - physicalMin)
            / (each.number(128, 8, i, "digital maximum") - digitalMin);
    return Double.isFinite(gain) && gain != 0
        ? new Signal(bare.label, bare.unit, gain, physicalMin - gain * digitalMin, samples, at)
        : bare;
  }

  /** Where a data record starts in the file. */
  long position(long record) {
    return FIXED_SIZE * (signals.size() + 1L) + record * recordSize;
  }

  /** Text fields of a fixed width, each of which is repeated for every signal. */
  private record Fields(OpenFile file, byte[] bytes, int repeats) {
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
