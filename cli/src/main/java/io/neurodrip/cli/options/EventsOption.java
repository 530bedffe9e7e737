package io.neurodrip.cli.options;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where stimuli come from. */
public final class EventsOption {
  @Option(
      names = "--events",
      paramLabel = "F.tsv",
      description = "Stimuli as a BIDS events.tsv, in place of the recording's own markers.")
  @Nullable Path file;

  /** Refuses the option if there are several recordings. */
  public void checkFor(List<Path> recordings) {
    if (file != null && recordings.size() > 1) {
      throw new BadInputException(
          "--events belongs to one recording, but there are " + recordings.size());
    }
  }

  /** Those of the option, or else the recording's own, in order. */
  public List<Stimulus> all(Recording recording, Console console) {
    return file == null ? recording.stimuli() : EventsTable.read(file, console::notice);
  }

  /** The same with none after the end. */
  public List<Stimulus> stimuli(Recording recording, Console console) {
    return before(all(recording, console), recording.duration(), console);
  }

  public List<Stimulus> stimuli(double duration, Console console) {
    return before(
        file == null ? List.of() : EventsTable.read(file, console::notice), duration, console);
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
