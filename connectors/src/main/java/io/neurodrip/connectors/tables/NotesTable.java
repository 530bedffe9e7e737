package io.neurodrip.connectors.tables;

import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** A table of notes, with the columns {@code onset} and {@code text}. */
@API(status = API.Status.INTERNAL)
public final class NotesTable {
  private NotesTable() {}

  public static List<Instruction.Note> read(Path file, Consumer<String> notices) {
    List<Instruction.Note> notes = new ArrayList<>();
    try (TextTable table = new TextTable(file, "onset", notices)) {
      int onset = table.requiredColumn("onset");
      int named = table.column("text", "note", "description");
      int text = named >= 0 ? named : table.requiredColumn("text");
      while (table.next()) {
        double time = table.number(onset);
        try {
          notes.add(new Instruction.Note(table.text(text), time));
        } catch (BadInputException e) {
          throw table.error("is no note: " + e.getMessage());
        }
      }
    }
    return notes;
  }
}
