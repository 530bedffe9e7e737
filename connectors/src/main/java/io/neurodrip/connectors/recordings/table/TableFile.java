package io.neurodrip.connectors.recordings.table;

import io.neurodrip.connectors.recordings.ChannelNames;
import io.neurodrip.connectors.recordings.Contents;
import io.neurodrip.connectors.recordings.DeviceNames;
import io.neurodrip.connectors.recordings.FileUnits;
import io.neurodrip.connectors.recordings.Matrix;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spans;
import io.neurodrip.connectors.recordings.Spool;
import io.neurodrip.connectors.recordings.Stamps;
import io.neurodrip.connectors.tables.TableStart;
import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.function.LongUnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Samples as text, a row each: as Muse, OpenBCI, data frames and spreadsheets write them. */
@API(status = API.Status.INTERNAL)
public final class TableFile {
  private static final Pattern CLOCK =
      Pattern.compile(
          "(?:(\\d{4}-\\d\\d-\\d\\d)[ T])?(\\d\\d?):(\\d\\d):(\\d\\d(?:[.,]\\d+)?)(?:Z|[-+]\\d\\d:?\\d\\d)?");
  private static final double[] TIME_UNITS = {1, 1e-3, 1e-6, 1e-9};

  /** OpenBCI ends some rows with its accelerometer and a time. */
  private static final int OPENBCI_EXTRAS = 8;

  private final Reading reading;
  private final TableColumns columns;
  private final Spool values;
  private final Spool times;
  private final TableMarkers markers;

  /** Whether rows may end before or after their first. */
  private final boolean isRagged;

  private final List<TableColumns.Column> kept = new ArrayList<>();
  private final List<TableColumns.Column> wordy = new ArrayList<>();

  private final BitSet measuring = new BitSet();
  private long count;
  private double firstTime;
  private double lastTime = Double.NaN;

  private TableFile(Reading reading, TableStart start) {
    this.reading = reading;
    boolean isHeadless = start.header().stream().allMatch(String::isEmpty);
    try (TextTable first = new TextTable(reading.path, start, notice -> {})) {
      boolean guesses = isHeadless && first.next();
      List<String> names = guesses ? HeadlessLayouts.names(reading, start, first) : start.header();
      columns = new TableColumns(start, names);
    }
    isRagged = isHeadless && HeadlessLayouts.isOpenBci(start);
    markers = new TableMarkers(columns, !isHeadless);
    values = reading.spool();
    times = reading.spool();
  }

  /** Empty if the file holds no table of numbers. */
  public static Optional<Contents> read(Reading reading) {
    return TableStart.ofNumbers(reading.path).map(start -> read(reading, start));
  }

  private static Contents read(Reading reading, TableStart start) {
    if (start.header().size() > Layout.MAX_CHANNELS) {
      throw reading.error(
          "has %s columns, but needs a column per channel and a row per sample; save its transpose"
              .formatted(start.header().size()));
    }
    if (start.header().stream().anyMatch("onset"::equalsIgnoreCase)) {
      throw reading.error("is not a recording, but a table of events; give it with --events");
    }
    TableFile file = new TableFile(reading, start);
    try (TextTable table = new TextTable(reading.path, start, reading.notices)) {
      table.allowUnnamed(
          file.isRagged ? OPENBCI_EXTRAS : file.markers.holds(start.header().size()) ? 1 : 0);
      file.rows(table);
    }
    double stated = TableColumns.rate(start);
    Double sfreq = Double.isNaN(stated) ? reading.hints.sfreq() : Double.valueOf(stated);
    return FileUnits.withUnits(reading, file.contents(sfreq));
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
      boolean marked = markers.add(table, count);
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
      if (c != columns.time && !markers.isAbout(c)) {
        boolean words = !markers.holds(c) && !table.isAbsent(c) && !table.isNumber(c);
        (words ? wordy : kept).add(column);
        boolean isExtra = isRagged && column.name().startsWith(HeadlessLayouts.OTHER);
        measuring.set(c, !words && !markers.holds(c) && !isExtra);
      }
    }
    if (measuring.isEmpty()) {
      throw table.error("is the first row, but has no number under any channel");
    }
  }

  private void sample(TextTable table) {
    for (TableColumns.Column column : kept) {
      int c = column.index();
      boolean isUnknown = table.isAbsent(c) || (!measuring.get(c) && !table.isNumber(c));
      boolean isUncoded = markers.holds(c) && !table.isNumber(c);
      values.addFloat(isUncoded ? 0 : isUnknown ? Double.NaN : table.number(c));
    }
    for (TableColumns.Column column : wordy) {
      if (table.isNumber(column.index()) && !isRagged && !column.means(DeviceNames.Meaning.OTHER)) {
        throw table.error(
            "has a number under %s, where the first row has none; mend that row, or remove the column"
                .formatted(column.name()));
      }
    }
    if (columns.time >= 0) {
      double time = time(table);
      firstTime = count == 0 ? time : firstTime;
      if (time == firstTime && lastTime > firstTime) {
        throw table.error(
            "goes back to the first time, as a table of epochs does; remove its column of times, and give --sfreq");
      }
      lastTime = time;
      times.addDouble(time);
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
    Matrix frames = Matrix.ofFloats(values.finish(), kept.size());
    NavigableMap<Integer, Counter> counters = Counter.find(frames, kept.size());
    Optional<Counter> packets =
        counters.values().stream().filter(Counter::countsPackets).findFirst();
    LongUnaryOperator lost =
        packets.<LongUnaryOperator>map(counter -> counter::lostBefore).orElse(frame -> 0);
    Stamps.Timing rough =
        columns.time >= 0 ? stamps(stated).timing(reading, stated, lost) : untimed(stated, lost);
    Spans spans = packets.map(counter -> counter.refined(rough.spans())).orElse(rough.spans());
    Stamps.Timing timing = new Stamps.Timing(rough.sfreq(), spans);
    float[] first = frames.read(0, 1);
    List<Channel> channels = new ArrayList<>();
    for (int c = 0; c < kept.size(); c++) {
      TableColumns.Column column = kept.get(c);
      boolean marks = markers.holds(column.index());
      reading.remarks.markerChannels.set(c, marks && !markers.isLine(column.index()));
      // No signal is as large as a date.
      boolean counts = counters.containsKey(c) || first[c] > 1e9;
      String type = marks ? "stim" : counts ? "misc" : "";
      channels.add(ChannelNames.describe(column.name(), column.unit(), type));
    }
    Layout layout = reading.layout(timing.sfreq(), channels);
    return new Contents(layout, frames, spans, markers.place(reading, timing));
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
    String steps = "has times that step by " + BadInputException.plain(step);
    if (step == 1 || step > 50) {
      throw reading.error(
          steps
              + ", in a unit that it does not name; call the column time (ms) or time (s), or give --sfreq");
    }
    reading.notice(steps + ", which are taken for milliseconds");
    return raw.in(1e-3);
  }
}
