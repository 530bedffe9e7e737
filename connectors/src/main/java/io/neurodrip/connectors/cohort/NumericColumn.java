package io.neurodrip.connectors.cohort;

import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.core.BadInputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * A column of a table of people, which is a covariate if it mostly holds numbers, and one for each
 * person.
 */
final class NumericColumn {
  final String name;
  private final TextTable table;
  private final int index;
  private final Map<String, Double> values = new HashMap<>();
  private final List<String> words = new ArrayList<>();
  private boolean differs;

  NumericColumn(TextTable table, int index) {
    this.table = table;
    this.index = index;
    name = table.header().get(index);
  }

  /** Reads this column in the table's current row, which belongs to the person with this id. */
  void add(String id) {
    if (table.isAbsent(index)) {
      return;
    }
    if (table.isNumber(index)) {
      double value = table.number(index);
      differs |= values.computeIfAbsent(id, key -> value) != value;
    } else {
      words.add(table.text(index));
    }
  }

  Optional<Map<String, Double>> values(Consumer<String> remarks) {
    if (values.size() <= words.size()) {
      return Optional.empty();
    }
    if (differs) {
      remarks.accept("has several values of " + name + " for one person, so that is no covariate");
      return Optional.empty();
    }
    if (!words.isEmpty()) {
      remarks.accept(
          "has " + BadInputException.some(words) + " under " + name + ", which count as missing");
    }
    return Optional.of(values);
  }
}
