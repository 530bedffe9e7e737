package io.neurodrip.connectors.tables;

import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Reads the numbers of one table, which may use a decimal point or a decimal comma but not both.
 */
final class Numerals {
  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?\\d{1,3}(?:([.,])\\d{3}(?:\\1\\d{3})*(?!\\1)[.,]\\d+|([\\p{Z}'’])\\d{3}(?:\\2\\d{3})*(?:[.,]\\d+)?)");

  private char decimalMark;

  /** The exception's message completes "which ...". */
  double parse(String cell) {
    String text = cell.replace('−', '-');
    if (!PLAIN.matcher(text).matches()) {
      Matcher grouped = GROUPED.matcher(text);
      if (!grouped.matches()) {
        throw new NumberFormatException("is not a number");
      }
      text = text.replace(Objects.requireNonNullElse(grouped.group(1), grouped.group(2)), "");
    }
    char mark = text.indexOf(',') >= 0 ? ',' : text.indexOf('.') >= 0 ? '.' : decimalMark;
    if (decimalMark != 0 && mark != decimalMark) {
      throw new NumberFormatException(
          "is ambiguous, as earlier numbers have \""
              + decimalMark
              + "\" as their decimal mark; use one mark, and no thousands separator");
    }
    decimalMark = mark;
    double value = Double.parseDouble(text.replace(',', '.'));
    if (Double.isInfinite(value)) {
      throw new NumberFormatException("is too large");
    }
    return value;
  }
}
