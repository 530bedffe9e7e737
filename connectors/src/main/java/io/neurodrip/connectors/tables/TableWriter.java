package io.neurodrip.connectors.tables;

import io.neurodrip.connectors.files.OutputFile;
import java.io.Closeable;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/** Writes tab-separated values that a spreadsheet opens as data, never as formulas. */
public final class TableWriter implements Closeable {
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
    file.line(Arrays.stream(cells).map(TableWriter::cell).collect(Collectors.joining("\t")));
  }

  private static String cell(Object value) {
    if (value instanceof Number number) {
      return Double.isFinite(number.doubleValue())
          ? new BigDecimal(number.toString()).stripTrailingZeros().toPlainString()
          : "n/a";
    }
    String text = value.toString().replaceFirst("^(?=\\s*[=+@-])", "'");
    return text.matches("[^\t\r\n\"]*") ? text : "\"" + text.replace("\"", "\"\"") + "\"";
  }

  public void commit() {
    file.commit();
  }

  @Override
  public void close() {
    file.close();
  }
}
