package io.neurodrip.cli.options;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.recordings.FileRecording;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.recordings.fif.FifEvents;
import io.neurodrip.connectors.tables.EventColumns;
import io.neurodrip.connectors.tables.EventLog;
import io.neurodrip.connectors.tables.Events;
import io.neurodrip.connectors.tables.RecordingClock;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where stimuli come from. */
public final class EventsOption {
  /** Text is always a table of events, as one of samples could not be told from it. */
  private static final Pattern RECORDING =
      Pattern.compile("(?is).*\\.(edf|bdf|gdf|vhdr|vmrk|eeg|fif|set|fdt|xdf)(\\.gz)?");

  @Option(
      names = "--events",
      paramLabel = "F.tsv",
      description =
          "Stimuli as a table, such as a BIDS events.tsv, or another recording's markers, in place of the recording's own markers.")
  @Nullable Path file;

  @Option(
      names = "--onset-column",
      paramLabel = "NAME",
      description = "That table's column of times. Default: onset.")
  String onsetColumn = "";

  @Option(
      names = "--onset-unit",
      paramLabel = "s|ms|samples|X",
      description = "Their unit, or the seconds in one count. Default: s.")
  String onsetUnit = "";

  @Option(
      names = "--onset-offset",
      paramLabel = "S",
      description = "Seconds to add to them, for a log on a clock of its own.")
  @Nullable Double offset;

  @Option(
      names = "--label-column",
      paramLabel = "NAME",
      description =
          "Its column of labels; with no table, the recording's channel of codes. Default: the likeliest.")
  String labelColumn = "";

  @Mixin LabelOption labels;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  /** Refuses the option if there are several recordings. */
  public void checkFor(List<Path> recordings) {
    if (file != null && recordings.size() > 1) {
      throw new BadInputException(
          "--events belongs to one recording, but there are " + recordings.size());
    }
  }

  /**
   * The stimuli of {@code --events}, or else the recording's own, in order. The recording learns of
   * the time that they mark as bad.
   */
  public List<Stimulus> all(Recording recording, Console console) {
    return all(recording, file, console);
  }

  /** The same as {@link #stimuli}, with a table of the caller's in place of the option's. */
  public List<Stimulus> stimuli(Recording recording, @Nullable Path table, Console console) {
    return before(all(recording, table, console), recording.duration(), console);
  }

  private List<Stimulus> all(Recording recording, @Nullable Path table, Console console) {
    FileRecording stored = FileRecording.under(recording);
    if (table == null) {
      stored.readEventsBy(columns());
      return labels.pool(recording.stimuli(), console);
    }
    Events events = read(table, stored.clock(), console);
    stored.replaceEvents(events);
    return labels.pool(events.stimuli(), console);
  }

  /** The stimuli that {@link #all} gives, without those after the recording's end. */
  public List<Stimulus> stimuli(Recording recording, Console console) {
    return stimuli(recording, file, console);
  }

  /**
   * The option's stimuli that lie within a duration.
   *
   * @deprecated Use {@link #stimuli(Recording, Console)}, which can also read onsets given in
   *     samples.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public List<Stimulus> stimuli(double duration, Console console) {
    return events(duration, Double.NaN, console).stimuli();
  }

  /** Reads the events with no recording at hand; {@code sfreq} is NaN if its rate is not known. */
  public Events events(double duration, double sfreq, Console console) {
    Events all = read(file, new RecordingClock(sfreq, Double.NaN, Double.NaN), console);
    return new Events(
        before(labels.pool(all.stimuli(), console), duration, console), all.bad(), all.joins());
  }

  /** Whether it pools any labels. */
  @API(status = API.Status.INTERNAL)
  public boolean pools() {
    return !labels.typed.isEmpty();
  }

  public boolean isGiven() {
    return file != null;
  }

  /** Where {@link #all} has taken the stimuli from, in words. */
  public String source(Recording recording) {
    return file != null ? file.toString() : FileRecording.under(recording).stimulusSource();
  }

  private EventColumns columns() {
    if (offset != null && !Double.isFinite(offset)) {
      throw new BadInputException("--onset-offset must be a number of seconds");
    }
    double seconds = offset == null ? Double.NaN : offset;
    return new EventColumns(onsetColumn.strip(), onsetUnit.strip(), labelColumn.strip(), seconds);
  }

  private Events read(@Nullable Path table, RecordingClock clock, Console console) {
    if (table == null) {
      return Events.NONE;
    }
    if (!RECORDING.matcher(table.toString()).matches()) {
      return EventLog.read(table, columns(), clock, console::notice);
    }
    Optional<Events> ofMne = FifEvents.read(table, clock, columns().offset(), console::notice);
    if (ofMne.isPresent()) {
      return ofMne.get();
    }
    // In an XDF file, onsets count from the start of the signal that is read.
    String stream = command.findOption("--stream").getValue();
    try (Recording recording =
        Recordings.openWith(table, new Recordings.Hints(null, stream, false), console::notice)) {
      FileRecording.under(recording).readEventsBy(columns());
      return new Events(recording.stimuli(), recording.marked(), List.of());
    }
  }

  private static List<Stimulus> before(List<Stimulus> all, double duration, Console console) {
    List<Stimulus> inside = all.stream().filter(stimulus -> stimulus.onset() < duration).toList();
    if (inside.size() < all.size()) {
      console.notice(
          "left out %s of %s stimuli, which lie after the end at %s s; onsets are in seconds from the first sample, unless --onset-unit or --onset-offset says otherwise"
              .formatted(all.size() - inside.size(), all.size(), plain(duration)));
    }
    return inside;
  }
}
