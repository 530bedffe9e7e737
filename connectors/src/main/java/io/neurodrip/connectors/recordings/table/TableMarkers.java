package io.neurodrip.connectors.recordings.table;

import io.neurodrip.connectors.recordings.DeviceNames;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Stamps;
import io.neurodrip.connectors.tables.Numerals;
import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Gathers the markers of a table of samples, row by row. */
final class TableMarkers {
  private static final int MAX_MARKERS = 500_000;
  private static final Pattern SEVERAL = Pattern.compile("-?\\d+(\\s*[:;|]\\s*-?\\d+)+");
  private static final Pattern CODE_OR_WORD = Pattern.compile("-?\\d+([.,]0*)?|.*\\p{L}{2}.*");

  /** {@code late} is in seconds after its row. */
  private record Mark(int column, long frame, double late, String label) {}

  private final TableColumns columns;
  private final int dates;
  private final int durations;
  private final BitSet marking = new BitSet();

  /** The columns that have had a number in every row, and are named as a trigger line may be. */
  private final BitSet lines = new BitSet();

  /**
   * The columns that are named as trigger lines, or have held a code for three rows. They are read
   * as trigger lines.
   */
  private final BitSet wired = new BitSet();

  private final List<Mark> marks = new ArrayList<>();

  /** By column, its labels in the last row and in the one before. */
  private final Map<Integer, String> previous = new HashMap<>();

  private final Map<Integer, String> second = new HashMap<>();

  /** One column past the header may hold markers, as Muse's programs write them; −1 if none may. */
  private final int unnamed;

  TableMarkers(TableColumns columns, boolean takesUnnamed) {
    this.columns = columns;
    dates = columns.time < 0 ? -1 : columns.find(DeviceNames.Meaning.MARKER_TIMES);
    durations = columns.find(DeviceNames.Meaning.MARKER_DURATIONS);
    for (TableColumns.Column column : columns.all) {
      int c = column.index();
      marking.set(c, TableColumns.marks(column));
      wired.set(c, column.means(DeviceNames.Meaning.TRIGGER_LINE));
      lines.set(c, wired.get(c) || (marking.get(c) && DeviceNames.mayPulse(column.name())));
    }
    unnamed = takesUnnamed ? columns.all.size() : -1;
    marking.set(columns.all.size(), takesUnnamed);
  }

  boolean holds(int column) {
    return marking.get(column);
  }

  /** Whether a column only says more of the markers, and is no channel. */
  boolean isAbout(int column) {
    return column == dates || column == durations;
  }

  boolean isLine(int column) {
    return lines.get(column) && wired.get(column);
  }

  /** Takes the row of a frame, and returns whether it has a marker. */
  boolean add(TextTable table, long frame) {
    boolean marked = false;
    for (int c = marking.nextSetBit(0); c >= 0; c = marking.nextSetBit(c + 1)) {
      if (c == unnamed && !table.isAbsent(c) && !CODE_OR_WORD.matcher(table.text(c)).matches()) {
        throw table.error(
            "has " + table.width() + " values, but the header names " + unnamed + " columns");
      }
      lines.set(c, lines.get(c) && table.isNumber(c));
      String label =
          table.isAbsent(c)
              ? "0"
              : table.isNumber(c) ? Numerals.label(table.number(c)) : table.text(c);
      marked |= !label.equals("0");
      if (!label.equals("0") && label.equals(previous.get(c)) && label.equals(second.get(c))) {
        wired.set(c);
      }
      second.put(c, previous.getOrDefault(c, ""));
      // A marker with a time of its own is never the one before, held.
      if ((!label.equals(previous.put(c, label)) || !table.isAbsent(dates)) && !label.equals("0")) {
        addAll(table, c, frame, label);
      }
    }
    return marked;
  }

  private void addAll(TextTable table, int column, long frame, String cell) {
    String[] labels =
        SEVERAL.matcher(cell).matches() && (dates >= 0 || !cell.matches("\\d\\d?:\\d\\d(:\\d\\d)?"))
            ? cell.split("\\s*[:;|]\\s*", -1)
            : new String[] {cell};
    String[] times = table.text(dates).split(":", -1);
    for (int i = 0; i < labels.length; i++) {
      if (marks.size() == MAX_MARKERS) {
        throw table.error(
            "has more than %s markers under %s; rename that column if it holds a signal"
                .formatted(MAX_MARKERS, name(column)));
      }
      boolean isDated =
          times.length == labels.length
              && times[i].matches("\\d{1,12}(\\.\\d+)?")
              && table.isNumber(columns.time);
      double late = isDated ? Double.parseDouble(times[i]) - table.number(columns.time) : 0;
      marks.add(new Mark(column, frame, late, labels[i]));
    }
  }

  private String name(int column) {
    return column == unnamed ? "no heading" : columns.all.get(column).name();
  }

  /** The markers on the recording's clock. It tells the reading where they are from. */
  List<Stimulus> place(Reading reading, Stamps.Timing timing) {
    marks.removeIf(mark -> isLine(mark.column));
    if (marks.stream().anyMatch(mark -> mark.column == unnamed)) {
      reading.notice("has a last column with no heading, which is taken to hold markers");
    }
    reading.remarks.markersFrom =
        marks.stream()
            .map(Mark::column)
            .distinct()
            .map(c -> "the column " + (c == unnamed ? "with no heading" : name(c)))
            .collect(Collectors.joining(" and "));
    List<Stimulus> all = new ArrayList<>();
    for (Mark mark : marks) {
      double onset = (double) timing.spans().sampleOf(mark.frame) / timing.sfreq() + mark.late;
      Stimulus stimulus = new Stimulus(onset, mark.label);
      all.add(stimulus);
      Map<String, List<Stimulus>> byColumn = reading.remarks.markersByColumn;
      byColumn.computeIfAbsent(name(mark.column), key -> new ArrayList<>()).add(stimulus);
    }
    return all;
  }
}
