package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.connectors.wire.TrendRecords;
import java.io.Closeable;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Writes {@code trends.tsv}. Its columns are those of the first record, which tells whether there
 * are sides.
 */
final class TrendsFile implements Closeable {
  private final Path path;
  private @Nullable TableWriter table;

  TrendsFile(Path path) {
    this.path = path;
  }

  void add(JsonNode record) {
    Map<String, Double> columns = TrendRecords.columns(record);
    if (table == null) {
      table = new TableWriter(path, columns.keySet().toArray(String[]::new));
    }
    table.row(columns.values().toArray());
  }

  /** A recording with no EEG gets a table with no rows. */
  void commit() {
    table =
        table != null ? table : new TableWriter(path, "time", "suppression_ratio", "spectral_edge");
    table.commit();
  }

  @Override
  public void close() {
    if (table != null) {
      table.close();
    }
  }
}
