package io.neurodrip.cli.options;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Where stimuli come from. */
public final class EventsOption {
  /** Text is always a table of events, as one of samples could not be told from it. */
  private static final Pattern RECORDING =
      Pattern.compile("(?is).*\\.(edf|bdf|vhdr|vmrk|eeg|fif|set|fdt|xdf)(\\.gz)?");

  @Option(
      names = "--events",
      paramLabel = "F.tsv",
      description =
          "Stimuli as a BIDS events.tsv or another recording's markers, in place of the recording's own markers.")
  @Nullable Path file;

  @Spec(Spec.Target.MIXEE)
  CommandSpec command;

  /** Refuses the option if there are several recordings. */
  public void checkFor(List<Path> recordings) {
    if (file != null && recordings.size() > 1) {
      throw new BadInputException(
          "--events belongs to one recording, but there are " + recordings.size());
    }
  }

  /** Those of the option, or else the recording's own, in order. */
  public List<Stimulus> all(Recording recording, Console console) {
    return file == null ? recording.stimuli() : read(file, console);
  }

  /** The same with none after the end. */
  public List<Stimulus> stimuli(Recording recording, Console console) {
    return before(all(recording, console), recording.duration(), console);
  }

  public List<Stimulus> stimuli(double duration, Console console) {
    return before(file == null ? List.of() : read(file, console), duration, console);
  }

  private List<Stimulus> read(Path file, Console console) {
    if (!RECORDING.matcher(file.toString()).matches()) {
      return EventsTable.read(file, console::notice);
    }
    // In an XDF file, onsets count from the start of the signal that is read.
    String stream = command.findOption("--stream").getValue();
    try (Recording recording =
        Recordings.openWith(file, new Recordings.Hints(null, stream, false), console::notice)) {
      return recording.stimuli();
    }
  }

  private static List<Stimulus> before(List<Stimulus> all, double duration, Console console) {
    List<Stimulus> inside = all.stream().filter(stimulus -> stimulus.onset() < duration).toList();
    if (inside.size() < all.size()) {
      console.notice(
          "left out "
              + (all.size() - inside.size())
              + " of "
              + all.size()
              + " stimuli, which lie after the end at "
              + plain(duration)
              + " s; onsets are in seconds");
    }
    return inside;
  }
}
