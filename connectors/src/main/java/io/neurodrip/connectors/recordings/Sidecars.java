package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** The BIDS tables beside a recording. */
@API(status = API.Status.INTERNAL)
public final class Sidecars {
  private static final String EVENTS = "_events.tsv";
  private static final String CHANNELS = "_channels.tsv";

  private Sidecars() {}

  /** Whether a file of some name may be a table of the recording whose name has this stem. */
  public static boolean mayDescribe(String stem, String name) {
    return name.matches("(?i)(events|channels)\\.tsv")
        || fits(stem, name, EVENTS)
        || fits(stem, name, CHANNELS);
  }

  /** Whether a name ends in a suffix, and has only entities of the stem, such as {@code sub-01}. */
  private static boolean fits(String stem, String name, String suffix) {
    return name.toLowerCase(Locale.ROOT).endsWith(suffix)
        && List.of(stem.split("_", -1))
            .containsAll(
                List.of(name.substring(0, name.length() - suffix.length()).split("_", -1)));
  }

  /**
   * Of the tables that fit the recording, the one with the longest name, which is the most
   * specific.
   */
  private static Optional<Path> find(Reading reading, String suffix) {
    return reading.neighbours(name -> fits(reading.stem(), name, suffix)).stream()
        .filter(file -> !file.equals(reading.path))
        .max(Comparator.comparingInt(file -> file.toString().length()));
  }

  /** The recording's own {@code _events.tsv}. */
  static Optional<Path> events(Reading reading) {
    return find(reading, EVENTS);
  }

  /**
   * A plain {@code events.tsv} may be another recording's, so it serves only one with no markers.
   */
  static Optional<Path> bareEvents(Reading reading) {
    return bare(reading, "events.tsv");
  }

  /** A layout with the types and bad channels that a {@code channels.tsv} states. */
  static Layout describe(Reading reading, Layout layout) {
    List<Channel> channels = new ArrayList<>(layout.channels());
    List<String> names = layout.names();
    forEachChannel(
        reading,
        reading.notices,
        (name, row) -> {
          int c = ChannelChoice.find(names, name);
          if (c >= 0) {
            Channel own = channels.get(c);
            ChannelType type = cell(row, "type").map(ChannelType::parse).orElse(own.type());
            boolean bad = cell(row, "status").map("bad"::equalsIgnoreCase).orElse(own.bad());
            channels.set(c, new Channel(own.name(), type, own.unit(), bad, own.position()));
          }
        });
    return new Layout(layout.sfreq(), channels, layout.geometry());
  }

  /** The units that a {@code channels.tsv} states, by name. */
  static Map<String, String> units(Reading reading) {
    Map<String, String> units = new HashMap<>();
    forEachChannel(
        reading,
        notice -> {},
        (name, row) -> units.put(name, cell(row, "units", "unit").orElse("")));
    return units;
  }

  /** Hands on each name in the recording's {@code channels.tsv}, with the table at that row. */
  private static void forEachChannel(
      Reading reading, Consumer<String> notices, BiConsumer<String, TextTable> each) {
    Optional<Path> file = find(reading, CHANNELS).or(() -> bare(reading, "channels.tsv"));
    if (file.isPresent()) {
      try (TextTable table = new TextTable(file.get(), "name", notices)) {
        int name = table.requiredColumn("name");
        while (table.next()) {
          each.accept(table.text(name), table);
        }
      }
    }
  }

  private static Optional<String> cell(TextTable row, String... columns) {
    int column = row.column(columns);
    return row.isAbsent(column) ? Optional.empty() : Optional.of(row.text(column));
  }

  private static Optional<Path> bare(Reading reading, String name) {
    return reading.beside(name).filter(file -> !file.equals(reading.path));
  }
}
