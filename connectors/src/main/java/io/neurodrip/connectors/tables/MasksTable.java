package io.neurodrip.connectors.tables;

import io.neurodrip.core.recording.Mask;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** A {@code masks.tsv}. Its {@code channels} are separated by commas, and n/a stands for all. */
public final class MasksTable {
  private MasksTable() {}

  public static List<Mask> read(Path file, Consumer<String> notices) {
    List<Mask> masks = new ArrayList<>();
    try (TextTable table = new TextTable(file, "onset", notices)) {
      int onset = table.requiredColumn("onset");
      int duration = table.requiredColumn("duration");
      int reason = table.column("reason");
      int channels = table.column("channels");
      while (table.next()) {
        if (table.number(duration) < 0) {
          throw table.error("has a negative duration");
        }
        boolean all = table.isAbsent(channels) || table.text(channels).equalsIgnoreCase("all");
        List<String> names = all ? List.of() : List.of(table.text(channels).split("\\s*,\\s*", -1));
        double from = table.number(onset);
        masks.add(new Mask(from, from + table.number(duration), table.text(reason), names));
      }
    }
    return masks;
  }

  /** Writes masks in order of onset, with the pieces of a long one joined again. */
  public static void write(Path file, List<Mask> pieces) {
    List<Mask> joined = new ArrayList<>();
    Map<List<Object>, Integer> latest = new HashMap<>();
    for (Mask piece : pieces.stream().sorted(Comparator.comparingDouble(Mask::onset)).toList()) {
      List<Object> kind = List.of(piece.reason(), piece.channels());
      Integer before = latest.get(kind);
      if (before != null && joined.get(before).end() == piece.onset()) {
        joined.set(
            before,
            new Mask(joined.get(before).onset(), piece.end(), piece.reason(), piece.channels()));
      } else {
        latest.put(kind, joined.size());
        joined.add(piece);
      }
    }
    try (TableWriter table = new TableWriter(file, "onset", "duration", "reason", "channels")) {
      for (Mask mask : joined) {
        String channels = mask.coversAllChannels() ? "n/a" : String.join(",", mask.channels());
        table.row(mask.onset(), mask.duration(), mask.reason(), channels);
      }
      table.commit();
    }
  }
}
