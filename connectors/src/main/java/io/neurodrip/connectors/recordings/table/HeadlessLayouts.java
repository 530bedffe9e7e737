package io.neurodrip.connectors.recordings.table;

import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.tables.TableStart;
import io.neurodrip.connectors.tables.TextTable;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/** Names the columns of tables that have no header, where a device's layout can be recognised. */
final class HeadlessLayouts {
  static final String OTHER = "Other ";

  /**
   * By the width of BrainFlow's rows, how many electrodes follow the counter: Muse, Ganglion,
   * Cyton, and Cyton with Daisy.
   */
  private static final Map<Integer, Integer> BRAINFLOW = Map.of(8, 4, 15, 4, 25, 4, 24, 8, 32, 16);

  /** The width of its rows for the Unicorn, whose 8 electrodes come first. */
  private static final int UNICORN = 19;

  private HeadlessLayouts() {}

  /** OpenBCI's older files say only in a comment what they are. */
  static boolean isOpenBci(TableStart start) {
    return String.join("", start.above()).contains("OpenBCI");
  }

  /** Whether a number could be a Unix time of our era, in seconds or milliseconds. */
  private static boolean isUnixTime(double value) {
    return (value > 1e9 && value < 4e9) || (value > 1e12 && value < 4e12);
  }

  /** A name for each column; empty where there is none. {@code first} is at the first row. */
  static List<String> names(Reading reading, TableStart start, TextTable first) {
    int width = start.header().size();
    IntPredicate isDate = c -> first.isNumber(c) && isUnixTime(first.number(c));
    IntFunction<String> name = c -> isDate.test(c) ? "Timestamp" : "";
    if (isOpenBci(start)) {
      double stated = TableColumns.stated(start, "number of channels");
      int electrodes =
          !Double.isNaN(stated)
              ? (int) stated
              : width > 16 ? 16 : width > 8 && TableColumns.rate(start) != 200 ? 8 : 4;
      name = c -> c == 0 ? "Sample Index" : c <= electrodes ? "EXG Channel " + (c - 1) : OTHER + c;
    } else if (width >= 4
        && isDate.test(width - 2)
        && first.isNumber(width - 1)
        && first.number(width - 1) % 1 == 0) {
      int from = width == UNICORN ? 0 : 1;
      int electrodes = width == UNICORN ? 8 : BRAINFLOW.getOrDefault(width, width - 3);
      IntFunction<String> sampled =
          c -> c < from + electrodes ? "EXG Channel " + (c - from) : OTHER + c;
      Map<Integer, String> last = Map.of(width - 2, "Timestamp", width - 1, "Marker");
      name = c -> last.getOrDefault(c, c < from ? "Sample Index" : sampled.apply(c));
      reading.notice(
          "has no names for its columns, which are guessed to be BrainFlow's: electrodes in columns %s to %s, then at the end the time and markers"
              .formatted(from + 1, from + electrodes));
    }
    return IntStream.range(0, width).mapToObj(name).toList();
  }
}
