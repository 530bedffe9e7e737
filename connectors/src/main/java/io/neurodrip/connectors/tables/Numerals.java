package io.neurodrip.connectors.tables;

import io.neurodrip.core.BadInputException;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one table, which may use a decimal point or a decimal comma but not both.
 */
public final class Numerals {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?\\d{1,3}(?:([.,])\\d{3}(?:\\1\\d{3})*(?!\\1)[.,]\\d+|([\\p{Z}'’])\\d{3}(?:\\2\\d{3})*(?:[.,]\\d+)?)");

  private char decimalMark;

  /** A code as a label: 2, not 2.0. */
  public static String label(double code) {
    return code == Math.rint(code) && Math.abs(code) < 1e15
        ? Long.toString((long) code)
        : BadInputException.plain(code);
  }

  static boolean isNumber(String cell) {
    return isSimple(cell)
        || PLAIN.matcher(cell.replace('−', '-')).matches()
        || GROUPED.matcher(cell.replace('−', '-')).matches();
  }

  /** A quick test for a plain decimal, which nearly every cell is. The patterns are much slower. */
  private static boolean isSimple(String text) {
    int digits = 0;
    int marks = 0;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char letter = text.charAt(i);
      boolean digit = letter >= '0' && letter <= '9';
      digits += digit ? 1 : 0;
      marks += digit ? 0 : letter == '.' || letter == ',' ? 1 : 2;
    }
    return digits > 0 && marks < 2;
  }

  /** The exception's message completes "which ...". */
  public double parse(String cell) {
    String text = cell.replace('−', '-');
    if (!isSimple(text) && !PLAIN.matcher(text).matches()) {
      Matcher grouped = GROUPED.matcher(text);
      if (!grouped.matches()) {
        throw new NumberFormatException("is not a number");
      }
      text = text.replace(Objects.requireNonNullElse(grouped.group(1), grouped.group(2)), "");
    }
    char mark = text.indexOf(',') >= 0 ? ',' : text.indexOf('.') >= 0 ? '.' : decimalMark;
    if (decimalMark != 0 && mark != decimalMark) {
      throw new NumberFormatException(
          "is ambiguous, as earlier numbers have \"%s\" as their decimal mark; use one mark, and no thousands separator"
              .formatted(decimalMark));
    }
    decimalMark = mark;
    double value = Double.parseDouble(text.replace(',', '.'));
    if (Double.isInfinite(value)) {
      throw new NumberFormatException("is too large");
    }
    return value;
  }
}
