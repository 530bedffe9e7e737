package io.neurodrip.connectors.tables;

import io.neurodrip.connectors.files.OutputFile;
import java.io.Closeable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** Writes tab-separated values that a spreadsheet opens as data, never as formulas. */
public final class TableWriter implements Closeable {
  private static final Pattern FORMULA = Pattern.compile("\\s*[=+@-]");
  private static final Pattern NEEDS_QUOTES = Pattern.compile("[\t\r\n\"]");

  private final OutputFile file;

  public TableWriter(Path path, String... columns) {
    file = new OutputFile(path);
    row((Object[]) columns);
  }

  /** Writes a whole table, whose columns' names have spaces between them. */
  @API(status = API.Status.INTERNAL)
  public static void write(Path path, String columns, Consumer<TableWriter> rows) {
    try (TableWriter table = new TableWriter(path, columns.split(" ", -1))) {
      rows.accept(table);
      table.commit();
    }
  }

  /** Numbers are written in full with no exponent, and NaN as n/a; anything else is text. */
  public void row(Object... cells) {
    StringJoiner line = new StringJoiner("\t");
    for (Object cell : cells) {
      line.add(cell instanceof Number number ? number(number) : text(cell.toString()));
    }
    file.line(line.toString());
  }

  private static String number(Number number) {
    if (!Double.isFinite(number.doubleValue())) {
      return "n/a";
    }
    // Most numbers are already in their shortest form, and a table can have millions.
    String written = number.toString();
    return written.endsWith("0") || written.contains("E")
        ? new BigDecimal(written).stripTrailingZeros().toPlainString()
        : written;
  }

  private static String text(String value) {
    String text = FORMULA.matcher(value).lookingAt() ? "'" + value : value;
    return NEEDS_QUOTES.matcher(text).find() ? "\"" + text.replace("\"", "\"\"") + "\"" : text;
  }

  public void commit() {
    file.commit();
  }

  @Override
  public void close() {
    file.close();
  }
}
