package io.neurodrip.cli.options;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.tables.EventsTable;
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

  public boolean isGiven() {
    return file != null;
  }

  public List<Stimulus> stimuli(Recording recording, Console console) {
    return stimuli(recording.stimuli(), recording.duration(), console);
  }

  /** Those of the option, or else {@code own}; in order, and none after the end. */
  public List<Stimulus> stimuli(List<Stimulus> own, double duration, Console console) {
    List<Stimulus> all = file == null ? own : EventsTable.read(file, console::notice);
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
