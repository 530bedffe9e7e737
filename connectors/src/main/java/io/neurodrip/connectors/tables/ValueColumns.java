package io.neurodrip.connectors.tables;

import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The columns of a table of events that mostly hold numbers, and not always the same one. Any other
 * cell of theirs is a missing value.
 */
final class ValueColumns {

  private static final class Column {
    final String name;
    final int index;
    final Numerals numerals = new Numerals();

    /** One for each row that was taken. */
    final List<Double> values = new ArrayList<>();

    int words;

    Column(String name, int index) {
      this.name = name;
      this.index = index;
    }

    void add(TextTable row) {
      double value = Double.NaN;
      try {
        value = row.isNumber(index) ? numerals.parse(row.text(index)) : value;
      } catch (NumberFormatException e) {
        // Its decimal mark is not the column's, so it is a word like any other.
      }
      words +=
          Double.isNaN(value) && !row.isAbsent(index) && !row.text(index).equals("None") ? 1 : 0;
      values.add(value);
    }

    boolean isNumeric() {
      DoubleSummaryStatistics numbers =
          values.stream().mapToDouble(value -> value).filter(Double::isFinite).summaryStatistics();
      return numbers.getCount() > words && numbers.getMin() < numbers.getMax();
    }
  }

  private final TextTable table;
  private final List<Column> columns = new ArrayList<>();

  /**
   * Of all columns but those that are {@code taken} for something else, and one that repeats the
   * onsets as samples.
   */
  ValueColumns(TextTable table, IntPredicate taken) {
    this.table = table;
    for (int c = 0; c < table.header().size(); c++) {
      String name = Limits.shortened(Stimulus.canonical(table.header().get(c)));
      if (!taken.test(c) && !name.matches("(?i)|sample")) {
        columns.add(new Column(name, c));
      }
    }
  }

  /** Takes the table's current row. */
  void add() {
    columns.forEach(column -> column.add(table));
  }

  /** Gives some stimuli their values; there is one for each row that was taken. */
  List<Stimulus> attachTo(List<Stimulus> stimuli) {
    List<Column> numeric =
        columns.stream().filter(Column::isNumeric).limit(Limits.MAX_VALUES).toList();
    return IntStream.range(0, stimuli.size())
        .mapToObj(
            row ->
                new Stimulus(
                    stimuli.get(row).onset(),
                    stimuli.get(row).label(),
                    numeric.stream()
                        .filter(column -> !column.values.get(row).isNaN())
                        .collect(
                            Collectors.toMap(
                                column -> column.name,
                                column -> column.values.get(row),
                                (first, second) -> first))))
        .toList();
  }
}
