package io.neurodrip.connectors.tables;

import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** A BIDS {@code events.tsv}. */
public final class EventsTable {
  private EventsTable() {}

  /** The stimuli in order of onset. BIDS makes {@code trial_type} optional, so others stand in. */
  public static List<Stimulus> read(Path file, Consumer<String> notices) {
    List<Stimulus> stimuli = new ArrayList<>();
    List<Stimulus> coded = new ArrayList<>();
    try (TextTable table = new TextTable(file, "onset", notices)) {
      int onset = table.requiredColumn("onset");
      int label =
          table.column(
              "trial_type", "trialtype", "event_type", "label", "description", "value", "type");
      if (label < 0) {
        notices.accept(file + " has no column trial_type, so every row is labelled stimulus");
      }
      int code = table.column("value");
      int skipped = 0;
      while (table.next()) {
        String name = label < 0 ? "stimulus" : table.text(label);
        // NA and null can be the names of conditions.
        if (table.isAbsent(onset) || name.isEmpty() || name.equalsIgnoreCase("n/a")) {
          skipped++;
          if (code >= 0 && !table.isAbsent(onset) && !table.isAbsent(code)) {
            coded.add(new Stimulus(table.number(onset), table.text(code)));
          }
        } else {
          stimuli.add(new Stimulus(table.number(onset), name));
        }
      }
      if (stimuli.isEmpty()) {
        // Many data sets fill trial_type with n/a, and keep their codes in value.
        stimuli.addAll(coded);
        skipped -= coded.size();
      }
      if (skipped > 0) {
        notices.accept(
            file
                + ": left out "
                + skipped
                + (skipped == 1 ? " row" : " rows")
                + " with no onset or no label");
      }
    }
    stimuli.sort(Comparator.comparingDouble(Stimulus::onset));
    return stimuli;
  }

  public static void write(Path file, List<Stimulus> stimuli) {
    try (TableWriter table = new TableWriter(file, "onset", "duration", "trial_type")) {
      stimuli.forEach(stimulus -> table.row(stimulus.onset(), 0, stimulus.label()));
      table.commit();
    }
  }
}
