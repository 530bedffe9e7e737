package io.neurodrip.connectors.tables;

import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;

/** A BIDS {@code events.tsv}. */
public final class EventsTable {
  private EventsTable() {}

  /**
   * The stimuli in order of onset, without spans that are marked as bad. BIDS makes {@code
   * trial_type} optional, so others stand in.
   */
  public static List<Stimulus> read(Path file, Consumer<String> notices) {
    return EventLog.read(file, EventColumns.LIKELIEST, RecordingClock.UNKNOWN, notices).stimuli();
  }

  public static void write(Path file, List<Stimulus> stimuli) {
    try (TableWriter table = new TableWriter(file, "onset", "duration", "trial_type")) {
      stimuli.forEach(stimulus -> table.row(stimulus.onset(), 0, stimulus.label()));
      table.commit();
    }
  }
}
