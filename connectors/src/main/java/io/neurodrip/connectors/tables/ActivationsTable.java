package io.neurodrip.connectors.tables;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.recording.Activation;
import java.io.Closeable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** An {@code activations.tsv}. Only a burst has a duration other than 0. */
public final class ActivationsTable implements Closeable {
  private final TableWriter table;

  public ActivationsTable(Path file) {
    table = new TableWriter(file, "onset", "duration", "atom", "amplitude");
  }

  /** Without a column {@code atom} all are of atom 0, and without {@code amplitude} of size 1. */
  public static List<Activation> read(Path file, Consumer<String> notices) {
    List<Activation> activations = new ArrayList<>();
    try (TextTable table = new TextTable(file, "onset", notices)) {
      int onset = table.requiredColumn("onset");
      int atom =
          table.column("trial_type") >= 0 ? table.requiredColumn("atom") : table.column("atom");
      int amplitude = table.column("amplitude");
      if (atom < 0) {
        notices.accept(file + " has no column atom, so every row is taken for atom 0");
      }
      while (table.next()) {
        double index = atom < 0 ? 0 : table.number(atom);
        if (index < 0 || index != (int) index) {
          throw table.error(
              "has atom " + plain(index) + ", but atoms are numbered 0, 1, 2 and so on");
        }
        double time = table.number(onset);
        float size = table.isAbsent(amplitude) ? 1 : (float) table.number(amplitude);
        activations.add(new Activation(time, (int) index, size));
      }
    }
    return activations;
  }

  public void add(Activation activation) {
    table.row(
        activation.onset(),
        activation.duration() > 0 ? (Object) activation.duration() : (Object) 0,
        activation.atom(),
        activation.amplitude());
  }

  public void commit() {
    table.commit();
  }

  @Override
  public void close() {
    table.close();
  }
}
