package io.neurodrip.connectors.recordings.internal.table;

import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.internal.ChannelNames;
import io.neurodrip.connectors.recordings.internal.Contents;
import io.neurodrip.connectors.recordings.internal.FileUnits;
import io.neurodrip.connectors.recordings.internal.Matrix;
import io.neurodrip.connectors.recordings.internal.Reading;
import io.neurodrip.connectors.recordings.internal.Spans;
import io.neurodrip.connectors.recordings.internal.Spool;
import io.neurodrip.connectors.recordings.internal.Stamps;
import io.neurodrip.connectors.tables.Numerals;
import io.neurodrip.connectors.tables.TableStart;
import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.function.LongUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** Samples as text, a row each: as Muse, OpenBCI, data frames and spreadsheets write them. */
public final class TableFile {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{4}-\\d\\d-\\d\\d)[ T])?(\\d\\d?):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)(?:Z|[-+]\\d\\d:?\\d\\d)?");
  private static final double[] TIME_UNITS = {1, 1e-3, 1e-6, 1e-9};
  private static final int MAX_MARKERS = 500_000;

  private record Mark(long frame, String label) {}

  private final Reading reading;
  private final TableColumns columns;
  private final Spool values;
  private final Spool times;
  private final List<Mark> marks = new ArrayList<>();
  private final Map<Integer, String> lastMarks = new HashMap<>();
  private final List<TableColumns.Column> kept = new ArrayList<>();
  private final List<TableColumns.Column> wordy = new ArrayList<>();
  private final BitSet marking = new BitSet();
  private final BitSet measuring = new BitSet();
  private long count;

  private TableFile(Reading reading, TableStart start) {
    this.reading = reading;
    columns = new TableColumns(start);
    values = reading.spool();
    times = reading.spool();
  }

  public static Contents read(Reading reading) {
    TableStart start =
        TableStart.ofNumbers(reading.path)
            .orElseThrow(
                () ->
                    reading.error(
                        "is not a recording in a known format: EDF, BDF, BrainVision, FIF, EEGLAB, XDF, .npy or a table of numbers"));
    if (start.header().size() > Layout.MAX_CHANNELS) {
      throw reading.error(
          "has "
              + start.header().size()
              + " columns, but needs a column per channel and a row per sample; save its transpose");
    }
    if (start.header().stream().anyMatch("onset"::equalsIgnoreCase)) {
      throw reading.error("is not a recording, but a table of events; give it with --events");
    }
    TableFile file = new TableFile(reading, start);
    try (TextTable table = new TextTable(reading.path, start, reading.notices)) {
      file.rows(table);
    }
    double stated = TableColumns.stated(start, "sampl(?:e|ing)[ _]?(?:rate|frequency)|sfreq|srate");
    return FileUnits.withUnits(
        reading,
        file.contents(Double.isNaN(stated) ? reading.hints.sfreq() : Double.valueOf(stated)));
  }

  private void rows(TextTable table) {
    while (table.next()) {
      if (kept.isEmpty()) {
        sort(table);
      }
      boolean sampled = false;
      for (int c = measuring.nextSetBit(0); c >= 0 && !sampled; c = measuring.nextSetBit(c + 1)) {
        sampled = !table.text(c).isEmpty();
      }
      if (sampled && table.width() < Math.max(measuring.length(), columns.time + 1)) {
        BadInputException error =
            table.error("has only " + table.width() + " of " + table.header().size() + " values");
        if (table.next()) {
          throw error;
        }
        reading.notice("is cut short in its last row, which is left out");
        return;
      }
      boolean marked = mark(table);
      // A marker may have a row of its own.
      if (sampled || !marked) {
        sample(table);
      }
    }
  }

  /** Tells channels from columns of words by the first row. */
  private void sort(TextTable table) {
    for (TableColumns.Column column : columns.all) {
      int c = column.index();
      marking.set(c, TableColumns.marks(column));
      if (c != columns.time) {
        boolean words = !marking.get(c) && !table.isAbsent(c) && !table.isNumber(c);
        (words ? wordy : kept).add(column);
        measuring.set(c, !words && !marking.get(c));
      }
    }
    if (measuring.isEmpty()) {
      throw table.error("is the first row, but has no number under any channel");
    }
  }

  private boolean mark(TextTable table) {
    boolean marked = false;
    for (int c = marking.nextSetBit(0); c >= 0; c = marking.nextSetBit(c + 1)) {
      String label =
          table.isAbsent(c)
              ? "0"
              : table.isNumber(c) ? Numerals.label(table.number(c)) : table.text(c);
      marked |= !label.equals("0");
      if (!label.equals(lastMarks.put(c, label)) && !label.equals("0")) {
        if (marks.size() == MAX_MARKERS) {
          throw table.error(
              "has more than "
                  + MAX_MARKERS
                  + " markers under "
                  + table.header().get(c)
                  + "; rename that column if it holds a signal");
        }
        marks.add(new Mark(count, label));
      }
    }
    return marked;
  }

  private void sample(TextTable table) {
    for (TableColumns.Column column : kept) {
      int c = column.index();
      values.addFloat(
          marking.get(c) && !table.isNumber(c)
              ? 0
              : table.isAbsent(c) ? Double.NaN : table.number(c));
    }
    for (TableColumns.Column column : wordy) {
      if (table.isNumber(column.index())) {
        throw table.error(
            "has a number under "
                + column.name()
                + ", where the first row has none; mend that row, or remove the column");
      }
    }
    if (columns.time >= 0) {
      times.addDouble(time(table));
    }
    count++;
  }

  private double time(TextTable table) {
    Matcher clock = CLOCK.matcher(table.text(columns.time));
    try {
      return !clock.matches()
          ? table.number(columns.time)
          : (clock.group(1) == null
                  ? 0
                  : 86_400.0 * (double) LocalDate.parse(clock.group(1)).toEpochDay())
              + 3600 * Integer.parseInt(clock.group(2))
              + 60 * Integer.parseInt(clock.group(3))
              + Double.parseDouble(clock.group(4).replace(',', '.'));
    } catch (DateTimeParseException e) {
      throw table.error("has no valid date: " + e.getMessage());
    }
  }

  private Contents contents(@Nullable Double stated) {
    if (count == 0) {
      throw reading.error("holds no samples");
    }
    Matrix frames = Matrix.of(values.finish(), Encoding.FLOAT32, kept.size());
    NavigableMap<Integer, Counter> counters = Counter.find(frames, kept.size());
    LongUnaryOperator lost =
        counters.values().stream()
            .filter(Counter::countsPackets)
            .findFirst()
            .<LongUnaryOperator>map(counter -> counter::lostBefore)
            .orElse(frame -> 0);
    Stamps.Timing timing =
        columns.time >= 0 ? stamps(stated).timing(reading, stated, lost) : untimed(stated, lost);
    float[] first = frames.read(0, 1);
    List<Channel> channels =
        IntStream.range(0, kept.size())
            .mapToObj(
                c -> {
                  TableColumns.Column column = kept.get(c);
                  // No signal is as large as a date.
                  boolean counts = counters.containsKey(c) || first[c] > 1e9;
                  return ChannelNames.describe(
                      column.name(),
                      column.unit(),
                      marking.get(column.index()) ? "stim" : counts ? "misc" : "");
                })
            .toList();
    return new Contents(
        reading.layout(timing.sfreq(), channels),
        frames,
        timing.spans(),
        marks.stream()
            .map(
                mark ->
                    new Stimulus(
                        (double) timing.spans().sampleOf(mark.frame) / timing.sfreq(), mark.label))
            .toList(),
        true);
  }

  private Stamps.Timing untimed(@Nullable Double stated, LongUnaryOperator lost) {
    if (stated == null) {
      throw reading.error("has no column time or timestamps; give its rate with --sfreq");
    }
    Spans spans = new Spans();
    LongStream.range(0, count)
        .forEach(frame -> spans.place(frame, spans.sampleOf(frame) + lost.applyAsLong(frame)));
    return new Stamps.Timing(stated, spans);
  }

  /** In the unit that the column names, or else the one that makes sense of the rate. */
  private Stamps stamps(@Nullable Double stated) {
    Stamps raw = new Stamps(times.finish(), 1);
    double step = raw.period();
    if (columns.timeUnit().isPresent() || step == 0) {
      return raw.in(columns.timeUnit().orElse(1.0));
    }
    if (stated != null) {
      return raw.in(
          Arrays.stream(TIME_UNITS)
              .filter(unit -> Math.abs(Math.log10(unit * step * stated)) < 1.5 && step != 1)
              .findFirst()
              .orElse(1 / (step * stated)));
    }
    double date =
        Arrays.stream(TIME_UNITS)
            .filter(unit -> Math.abs(Math.log10(unit * raw.at(0)) - 9.2) < 0.4)
            .findFirst()
            .orElse(Double.NaN);
    if (!Double.isNaN(date) || step < 0.15) {
      return raw.in(Double.isNaN(date) ? 1 : date);
    }
    if (step == 1 || step > 50) {
      throw reading.error(
          "has times that step by "
              + BadInputException.plain(step)
              + ", in a unit that it does not name; call the column time (ms) or time (s), or give --sfreq");
    }
    reading.notice(
        "has times that step by "
            + BadInputException.plain(step)
            + ", which are taken for milliseconds");
    return raw.in(1e-3);
  }
}
