package io.neurodrip.monitoring.text;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Text for a terminal. */
public final class Terminal {
  private Terminal() {}

  static String counted(long count, String one, String several) {
    return count + " " + (count == 1 ? one : several);
  }

  /** A user's text on one line, with nothing in it that a terminal would obey. */
  public static String safe(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}\\u202A-\\u202E\\u2066-\\u2069]+", " ");
  }

  /** Rows in aligned columns, a line each. */
  public static String table(List<List<String>> rows) {
    int[] widths =
        IntStream.range(0, rows.get(0).size())
            .map(c -> rows.stream().mapToInt(row -> safe(row.get(c)).length()).max().orElse(0))
            .toArray();
    StringBuilder text = new StringBuilder();
    for (List<String> row : rows) {
      String[] cells = new String[widths.length];
      Arrays.setAll(cells, c -> format("%-" + (widths[c] + 2) + "s", safe(row.get(c))));
      text.append(String.join("", cells).stripTrailing()).append('\n');
    }
    return text.toString();
  }

  /** Formats with a decimal point in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // That would put Error Prone on the class path.
  public static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
