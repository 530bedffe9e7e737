package io.neurodrip.monitoring.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Gathers rows under a header, to show them in aligned columns. */
final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  Table(String... header) {
    rows.add(List.of(header));
  }

  void add(Object... cells) {
    rows.add(Arrays.stream(cells).map(String::valueOf).toList());
  }

  /** The number of rows under the header. */
  int size() {
    return rows.size() - 1;
  }

  String text() {
    return Terminal.table(rows);
  }
}
