package io.neurodrip.connectors.cohort;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.connectors.wire.Json;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** Rows that go both to a TSV file and to the report. A number that is not known is NaN. */
@API(status = API.Status.INTERNAL)
public final class TidyTable {
  public final String name;
  private final String[] columns;
  private final List<Object[]> rows = new ArrayList<>();

  /** The columns' names have spaces between them, and {@code fill} adds the rows. */
  TidyTable(String name, String columns, Consumer<TidyTable> fill) {
    this.name = name;
    this.columns = columns.split(" ", -1);
    fill.accept(this);
  }

  /** Adds a row. Six digits are kept of each double, and cells left out at the end are unknown. */
  void row(Object... cells) {
    Object[] row = new Object[columns.length];
    Arrays.setAll(row, c -> c < cells.length ? rounded(cells[c]) : Double.NaN);
    rows.add(row);
  }

  private static Object rounded(Object cell) {
    return cell instanceof Double number && Double.isFinite(number)
        ? Double.valueOf(new BigDecimal(number).round(new MathContext(6)).doubleValue())
        : cell;
  }

  public void write(Path folder) {
    try (TableWriter table = new TableWriter(folder.resolve(name + ".tsv"), columns)) {
      rows.forEach(table::row);
      table.commit();
    }
  }

  /** A list of lists, the names of the columns first. */
  public ArrayNode toJson() {
    ArrayNode json = Json.object().arrayNode();
    Arrays.stream(columns).forEach(json.addArray()::add);
    for (Object[] row : rows) {
      ArrayNode cells = json.addArray();
      for (Object cell : row) {
        cells.addPOJO(cell instanceof Double number && !Double.isFinite(number) ? null : cell);
      }
    }
    return json;
  }
}
