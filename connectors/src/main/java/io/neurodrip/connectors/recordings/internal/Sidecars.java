package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The BIDS tables beside a recording. */
final class Sidecars {
  private Sidecars() {}

  /**
   * The table whose name has the most of the recording's entities, such as {@code sub-01}, and no
   * others.
   */
  private static Optional<Path> find(Reading reading, String suffix) {
    Set<String> entities = entities(reading.stem());
    return reading
        .neighbours(
            name ->
                name.toLowerCase(Locale.ROOT).endsWith(suffix)
                    && entities.containsAll(
                        entities(name.substring(0, name.length() - suffix.length()))))
        .stream()
        .filter(file -> !file.equals(reading.path))
        .max(Comparator.comparingInt(file -> file.toString().length()));
  }

  private static Set<String> entities(String stem) {
    return new HashSet<>(List.of(stem.split("_", -1)));
  }

  /** The recording's own {@code _events.tsv}. */
  static Optional<Path> events(Reading reading) {
    return find(reading, "_events.tsv");
  }

  /**
   * A plain {@code events.tsv} may be another recording's, so it serves only one with no markers.
   */
  static Optional<Path> bareEvents(Reading reading) {
    return reading.beside("events.tsv").filter(file -> !file.equals(reading.path));
  }

  /**
   * With the types and bad channels of a {@code channels.tsv}, and its units where the recording
   * has none.
   */
  static Layout describe(Reading reading, Layout layout) {
    List<Channel> channels = new ArrayList<>(layout.channels());
    List<String> names = layout.names();
    file(reading)
        .ifPresent(
            file -> {
              try (TextTable table = new TextTable(file, "name", reading.notices)) {
                int name = table.requiredColumn("name");
                int type = table.column("type");
                int status = table.column("status");
                while (table.next()) {
                  int c = ChannelChoice.find(names, table.text(name));
                  if (c >= 0) {
                    Channel own = channels.get(c);
                    ChannelType stated =
                        table.isAbsent(type) ? own.type() : ChannelType.parse(table.text(type));
                    channels.set(
                        c,
                        new Channel(
                            own.name(),
                            stated,
                            own.unit(),
                            table.isAbsent(status)
                                ? own.bad()
                                : table.text(status).equalsIgnoreCase("bad"),
                            own.position()));
                  }
                }
              }
            });
    return new Layout(layout.sfreq(), channels, layout.geometry());
  }

  /** The units that a {@code channels.tsv} states, by name. */
  static Map<String, String> units(Reading reading) {
    Map<String, String> units = new HashMap<>();
    file(reading)
        .ifPresent(
            file -> {
              try (TextTable table = new TextTable(file, "name", notice -> {})) {
                int unit = table.column("units", "unit");
                while (table.next()) {
                  units.put(
                      table.text(table.requiredColumn("name")),
                      table.isAbsent(unit) ? "" : table.text(unit));
                }
              }
            });
    return units;
  }

  private static Optional<Path> file(Reading reading) {
    return find(reading, "_channels.tsv")
        .or(() -> reading.beside("channels.tsv").filter(file -> !file.equals(reading.path)));
  }
}
