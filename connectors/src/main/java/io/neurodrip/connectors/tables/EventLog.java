package io.neurodrip.connectors.tables;

import io.neurodrip.connectors.files.Shell;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Reads any table of events: that of BIDS, both of MNE's, and those of PsychoPy, Presentation and
 * EEGLAB.
 */
@API(status = API.Status.INTERNAL)
public final class EventLog {
  private static final String[] LABELS = {
    "trial_type",
    "trialtype",
    "event_type",
    "label",
    "description",
    "value",
    "type",
    "stim_type",
    "condition",
    "event",
    "stimulus",
    "marker",
    "code",
    "trigger",
    "name",
    "event_value",
    "event_code",
    "event_name",
    "event_id"
  };
  private static final List<String> PRESENTATION = List.of("Trial", "Event Type", "Code", "Time");
  private static final double PRESENTATION_SECONDS = 1e-4;
  private static final Pattern TIME_LIKE = Pattern.compile("(?i)onset|latency|start|time|sample");
  private static final Pattern DATE =
      Pattern.compile("\\d{4}-\\d\\d-\\d\\d[ T]\\d\\d:\\d\\d:\\d\\d(\\.\\d{1,9})?(Z|\\+00:00)?");

  /** MNE dates the onsets of a recording with no date from 1970. */
  private static final double UNDATED_SECONDS = 1e7;

  private static final int MAX_KINDS = 8;
  private static final int ROWS_TO_JUDGE = 1000;
  private static final int MAX_LIKELY_LABELS = 32;
  private static final Pattern NO_LABELS =
      Pattern.compile(
          "(?i)^$|onset|offset|latency|start|time|sample|duration|^(trial|block|run|index|rt)$");

  private final Path file;
  private final TextTable table;
  private final EventColumns columns;
  private final RecordingClock clock;
  private final Consumer<String> notices;
  private final boolean isPresentation;
  private final int onset;
  private final int label;
  private final double seconds;
  private double shift;
  private double firstDate = Double.NaN;

  private EventLog(
      Path file,
      TextTable table,
      EventColumns columns,
      RecordingClock clock,
      Consumer<String> notices,
      TableStart start) {
    this.file = file;
    this.table = table;
    this.columns = columns;
    this.clock = clock;
    this.notices = notices;
    isPresentation = table.header().containsAll(PRESENTATION);
    String usual = isPresentation ? "Time" : "onset";
    onset = named("--onset-column", columns.onset().isEmpty() ? usual : columns.onset());
    label =
        !columns.label().isEmpty()
            ? named("--label-column", columns.label())
            : isPresentation
                ? table.column("code")
                : table.column(LABELS) >= 0 ? table.column(LABELS) : likeliestLabels(start);
    seconds = columns.seconds(clock.sfreq(), isPresentation ? PRESENTATION_SECONDS : 1);
    // EEGLAB counts its samples from 1.
    boolean countsFromOne =
        columns.unit().equalsIgnoreCase("samples")
            && table.header().get(onset).equalsIgnoreCase("latency");
    shift = (Double.isNaN(columns.offset()) ? 0 : columns.offset()) - (countsFromOne ? seconds : 0);
  }

  public static Events read(
      Path file, EventColumns columns, RecordingClock clock, Consumer<String> notices) {
    TableStart start = start(file, columns);
    try (TextTable table = new TextTable(file, start, notices)) {
      EventLog log = new EventLog(file, table, columns, clock, notices, start);
      log.tellAssumptions();
      if (start.above().get(0).startsWith("# MNE-Annotations")) {
        log.countFromMeasurement(
            start.above().stream().anyMatch(line -> line.startsWith("# orig_time")));
      }
      return log.rows();
    }
  }

  private static TableStart start(Path file, EventColumns columns) {
    String wanted = columns.onset().isEmpty() ? "onset" : columns.onset();
    return TableStart.ofHeader(
            file, names -> TextTable.has(names, wanted) || names.containsAll(PRESENTATION))
        .orElseThrow(() -> refusal(file, wanted));
  }

  private static BadInputException refusal(Path file, String wanted) {
    Optional<List<String>> header =
        TableStart.ofHeader(
                file, names -> names.size() > 1 && names.stream().anyMatch(TIME_LIKE.asPredicate()))
            .or(() -> TableStart.ofHeader(file, names -> names.size() > 1))
            .map(TableStart::header);
    if (header.isEmpty()) {
      return TableStart.lacking(file, "a column " + wanted);
    }
    List<String> names = header.get().stream().filter(name -> !name.isEmpty()).toList();
    String time = names.stream().filter(TIME_LIKE.asPredicate()).findFirst().orElse("NAME");
    String kind =
        Arrays.stream(LABELS)
            .flatMap(one -> names.stream().filter(name -> TextTable.has(List.of(name), one)))
            .findFirst()
            .orElse("NAME");
    return new BadInputException(
        "%s has no header line with a column %s; its columns are %s. Name them, as in --onset-column %s --onset-unit s --label-column %s; the unit may also be ms or samples"
            .formatted(file, wanted, listed(names), Shell.word(time), Shell.word(kind)));
  }

  private static String listed(List<String> names) {
    return names.stream().limit(60).map(Limits::shortened).collect(Collectors.joining(", "));
  }

  /**
   * Of the columns that are no times, the one with the fewest distinct values, if they vary and
   * repeat; or −1.
   */
  private int likeliestLabels(TableStart start) {
    List<Set<String>> values =
        start.header().stream().<Set<String>>map(name -> new HashSet<>()).toList();
    int rows = 0;
    try (TextTable first = new TextTable(file, start, notice -> {})) {
      for (; rows < ROWS_TO_JUDGE && first.next(); rows++) {
        IntStream.range(0, values.size())
            .filter(c -> !first.isAbsent(c))
            .forEach(c -> values.get(c).add(first.text(c)));
      }
    }
    int most = Math.min(MAX_LIKELY_LABELS, Math.max(2, rows / 2));
    return IntStream.range(0, values.size())
        .filter(c -> c != onset && !NO_LABELS.matcher(start.header().get(c)).find())
        .filter(
            c ->
                values.get(c).size() > 1
                    && values.get(c).size() <= most
                    && values.get(c).stream()
                        .noneMatch(cell -> cell.matches("-?\\d*[.,]\\d*[1-9]\\d*")))
        .boxed()
        .min(Comparator.comparingInt(c -> values.get(c).size()))
        .orElse(-1);
  }

  private int named(String option, String name) {
    int column = table.column(name);
    if (column < 0) {
      throw new BadInputException(
          "%s names %s, which %s lacks; its columns are %s"
              .formatted(option, name, file, listed(table.header())));
    }
    return column;
  }

  private void tellAssumptions() {
    if (label < 0) {
      notice(
          "has no column trial_type, so every row is labelled stimulus; --label-column names another");
    } else if (columns.label().isEmpty()
        && !TextTable.has(table.header(), "trial_type")
        && !TextTable.has(table.header(), "description")) {
      notice(
          "has no column trial_type, so its labels are those under %s; --label-column names another"
              .formatted(table.header().get(label)));
    }
    if (isPresentation && Double.isNaN(columns.offset())) {
      notice(
          "is on Presentation's clock, which is taken to start with the recording; if it does not, give --onset-offset");
    }
  }

  /** Tells the user of something that has the table as its subject. */
  private void notice(String remark) {
    notices.accept(file + " " + remark);
  }

  /**
   * Dated onsets of MNE's count from the measurement's start, which may lie before the first
   * sample.
   */
  private void countFromMeasurement(boolean isDated) {
    if (Double.isNaN(columns.offset()) && clock.firstSeconds() > 0 && !isDated) {
      notice(
          "has no orig_time, so it counts from the first sample, as in MNE; if it was saved from the recording's own annotations, give --onset-offset "
              + BadInputException.plain(-clock.firstSeconds()));
    } else if (Double.isNaN(columns.offset()) && clock.firstSeconds() > 0) {
      shift -= clock.firstSeconds();
      notice(
          "is taken to count from the start of the measurement, %s s before the first sample; --onset-offset 0 counts from that sample"
              .formatted(BadInputException.plain(clock.firstSeconds())));
    } else if (Double.isNaN(columns.offset()) && isDated && Double.isNaN(clock.firstSeconds())) {
      notice(
          "counts from the start of the measurement; if the recording begins later, give --onset-offset");
    }
  }

  private Events rows() {
    List<Stimulus> markers = new ArrayList<>();
    List<Stimulus> coded = new ArrayList<>();
    Map<Stimulus, Double> durations = new HashMap<>();
    int code = table.column("value");
    int duration = table.column("duration");
    // In a table of trials every row lasts, and a condition may be called bad.
    boolean isAnnotations = label >= 0 && label == table.column("description");
    double perDuration = table.column("onset") >= 0 && table.column("onset") != onset ? 1 : seconds;
    int skipped = 0;
    ValueColumns values = new ValueColumns(table, c -> c == onset || c == label);
    ValueColumns ofCoded = new ValueColumns(table, c -> c == onset || c == code);
    // Presentation's log goes on with a second table.
    while (table.next() && !(isPresentation && table.text(0).equals("Event Type"))) {
      String name = name();
      boolean isTimed = !table.isAbsent(onset) && !table.text(onset).equals("None");
      if (isTimed && code >= 0 && !table.isAbsent(code)) {
        coded.add(new Stimulus(time(), table.text(code)));
        ofCoded.add();
      }
      // NA and null can be the names of conditions.
      if (!isTimed || name.isEmpty() || name.equalsIgnoreCase("n/a")) {
        skipped++;
      } else {
        markers.add(new Stimulus(time(), name));
        values.add();
        if (MarkedSpans.isOne(name, isAnnotations ? 1 : 0) && table.isNumber(duration)) {
          durations.merge(
              markers.get(markers.size() - 1), perDuration * table.number(duration), Math::max);
        }
      }
    }
    List<Stimulus> valued =
        markers.isEmpty() && columns.label().isEmpty()
            ? ofCoded.attachTo(coded)
            : values.attachTo(markers);
    if (markers.isEmpty() && columns.label().isEmpty()) {
      // Many data sets fill trial_type with n/a, and keep their codes in value.

      skipped -= coded.size();
    } else if (columns.label().isEmpty()) {
      tellMergedKinds(markers, coded);
    }
    if (skipped > 0) {
      String rows = skipped + (skipped == 1 ? " row" : " rows");
      notices.accept(file + ": left out " + rows + " with no onset or no label");
    }
    return Events.of(valued, durations);
  }

  /**
   * The current row's label. In Presentation a button may share a stimulus's code, so it gets its
   * type as a prefix.
   */
  private String name() {
    String kind =
        isPresentation && columns.label().isEmpty() ? table.text(table.column("event_type")) : "";
    return label < 0
        ? "stimulus"
        : kind.matches("|Picture|Sound|Video|Nothing") || table.text(label).isEmpty()
            ? table.text(label)
            : kind + "/" + table.text(label);
  }

  private void tellMergedKinds(List<Stimulus> markers, List<Stimulus> coded) {
    Map<Double, String> codeAt = new HashMap<>();
    coded.forEach(one -> codeAt.putIfAbsent(one.onset(), one.label()));
    Map<String, Map<String, Integer>> codesByLabel = new TreeMap<>();
    for (Stimulus marker : markers) {
      String code = codeAt.get(marker.onset());
      if (code != null) {
        codesByLabel
            .computeIfAbsent(marker.label(), key -> new TreeMap<>())
            .merge(code, 1, Integer::sum);
      }
    }
    for (Map.Entry<String, Map<String, Integer>> merged : codesByLabel.entrySet()) {
      Map<String, Integer> counts = merged.getValue();
      if (counts.size() > 1 && Collections.max(counts.values()) > 1) {
        String kinds =
            counts.entrySet().stream()
                .limit(MAX_KINDS)
                .map(kind -> kind.getValue() + " of " + kind.getKey())
                .collect(Collectors.joining(", "));
        notices.accept(
            "%s: the column value tells %s kinds of %s apart (%s); --label-column value takes them"
                .formatted(file, counts.size(), merged.getKey(), kinds));
        return;
      }
    }
  }

  private double time() {
    String text = table.text(onset);
    if (!DATE.matcher(text).matches()) {
      return table.number(onset) * seconds + shift;
    }
    double date;
    try {
      LocalDateTime parsed =
          LocalDateTime.parse(text.replace(' ', 'T').replaceFirst("Z|\\+00:00", ""));
      date = (double) ChronoUnit.MICROS.between(LocalDate.EPOCH.atStartOfDay(), parsed) / 1e6;
    } catch (DateTimeParseException e) {
      throw table.error("has no valid date: " + e.getMessage());
    }
    firstDate = Double.isNaN(firstDate) ? date : firstDate;
    if (date < UNDATED_SECONDS) {
      return date + shift - (Double.isNaN(clock.firstSeconds()) ? 0 : clock.firstSeconds());
    }
    if (!Double.isNaN(clock.measured())) {
      return date - clock.measured() - clock.firstSeconds() + shift;
    }
    if (Double.isNaN(columns.offset())) {
      throw table.error(
          "has a date as its onset, but the recording's start is not known; give this row's time in the recording with --onset-offset");
    }
    return date - firstDate + shift;
  }
}
