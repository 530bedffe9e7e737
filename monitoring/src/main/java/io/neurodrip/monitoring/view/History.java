package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Binding.Bounds;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Rows over time. When there are too many, every other one goes, so all of the past stays in view.
 */
final class History {
  private static final int CAPACITY = 600;

  private final List<double[]> rows = new ArrayList<>();
  private long offered;
  private long stride = 1;

  /** Adds a row whose first value is its time. The newest row is always kept. */
  void add(double... row) {
    if (!rows.isEmpty() && row[0] <= rows.get(rows.size() - 1)[0]) {
      return;
    }
    if (offered > 0 && (offered - 1) % stride != 0) {
      rows.remove(rows.size() - 1);
    }
    offered++;
    rows.add(row);
    if (rows.size() > CAPACITY) {
      List<double[]> kept =
          IntStream.range(0, rows.size()).filter(i -> i % 2 == 0).mapToObj(rows::get).toList();
      rows.clear();
      rows.addAll(kept);
      stride *= 2;
    }
  }

  /** Adds a row of a response's size and latency, each followed by the ends of its interval. */
  void add(double time, double size, Bounds sizes, double latency, Bounds latencies) {
    add(time, size, sizes.low(), sizes.high(), latency, latencies.low(), latencies.high());
  }

  /** Adds an amount to the columns from one on, in the rows from a time on. */
  void shift(double since, int firstColumn, double by) {
    for (double[] row : rows) {
      for (int c = firstColumn; row[0] >= since && c < row.length; c++) {
        row[c] += by;
      }
    }
  }

  /** Sets a field to a list per column, with null for NaN. */
  void write(ObjectNode json, String field) {
    ArrayNode columns = json.putArray(field);
    for (int c = 0; !rows.isEmpty() && c < rows.get(0).length; c++) {
      ArrayNode column = columns.addArray();
      for (double[] row : rows) {
        column.add(Double.isFinite(row[c]) ? Float.valueOf((float) row[c]) : null);
      }
    }
  }
}
