package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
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

  /** The first value is the time. The newest row is always kept. */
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

  /** Adds to the columns from one on, in the rows after a time. */
  void shift(double after, int firstColumn, double by) {
    for (double[] row : rows) {
      for (int c = firstColumn; row[0] > after && c < row.length; c++) {
        row[c] += by;
      }
    }
  }

  /** A list per column, with null for NaN. */
  void write(ArrayNode columns) {
    for (int c = 0; !rows.isEmpty() && c < rows.get(0).length; c++) {
      ArrayNode column = columns.addArray();
      for (double[] row : rows) {
        column.add(Double.isFinite(row[c]) ? Float.valueOf((float) row[c]) : null);
      }
    }
  }
}
