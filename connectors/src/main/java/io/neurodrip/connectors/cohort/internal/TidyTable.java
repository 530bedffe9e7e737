package io.neurodrip.connectors.cohort.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.connectors.wire.Json;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Rows that go both to a TSV file and to the report. A number that is not known is NaN. */
public final class TidyTable {
  public final String name;
  private final String[] columns;
  private final List<Object[]> rows = new ArrayList<>();

  /** The columns' names have spaces between them. */
  TidyTable(String name, String columns) {
    this.name = name;
    this.columns = columns.split(" ", -1);
  }

  /** Six digits are kept of each double. */
  void row(Object... cells) {
    rows.add(
        Arrays.stream(cells)
            .map(
                cell ->
                    cell instanceof Double number && Double.isFinite(number)
                        ? Double.valueOf(
                            new BigDecimal(number).round(new MathContext(6)).doubleValue())
                        : cell)
            .toArray());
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
      Arrays.stream(row)
          .forEach(
              cell ->
                  cells.addPOJO(
                      cell instanceof Double number && !Double.isFinite(number) ? null : cell));
    }
    return json;
  }
}
