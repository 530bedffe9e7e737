package io.neurodrip.cli.commands;

import io.neurodrip.connectors.tables.ActivationsTable;
import io.neurodrip.connectors.tables.MasksTable;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.io.Closeable;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Writes {@code activations.tsv} and {@code masks.tsv}, which appear on {@link #commit}. */
final class CodedFiles implements Closeable {
  final List<Mask> masks = new ArrayList<>();
  long activations;

  private final Path folder;
  private final ActivationsTable table;

  CodedFiles(Path folder) {
    this.folder = folder;
    table = new ActivationsTable(folder.resolve("activations.tsv"));
  }

  void add(Activation activation) {
    table.add(activation);
    activations++;
  }

  void commit() {
    MasksTable.write(folder.resolve("masks.tsv"), masks);
    table.commit();
  }

  @Override
  public void close() {
    table.close();
  }
}
