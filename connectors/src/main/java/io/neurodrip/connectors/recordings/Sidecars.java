package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.connectors.wire.TimeOfDay;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The BIDS tables beside a recording, or in the folders above it. */
@API(status = API.Status.INTERNAL)
public final class Sidecars {
  private static final String EVENTS = "_events.tsv";
  private static final String CHANNELS = "_channels.tsv";

  private static final String ELECTRODES = "_electrodes.tsv";
  private static final String COORDINATES = "_coordsystem.json";
  private static final String SCANS = "_scans.tsv";

  /** The end of a path that lies in one person's folder. */
  private static final Pattern OF_A_PERSON =
      Pattern.compile("(?:.*/)?(sub-[^/]+(?:/ses-[^/]+)?(?:/(?:eeg|ieeg|meg|emg))?)");

  private Sidecars() {}

  /** All tables that describe a recording. */
  public static List<Path> of(Path recording) {
    return Stream.of(
            events(recording),
            bareEvents(recording),
            channels(recording),
            find(recording, ELECTRODES),
            find(recording, COORDINATES),
            find(recording, SCANS))
        .flatMap(Optional::stream)
        .toList();
  }

  /**
   * The recording's folder, and in a BIDS data set those above it up to the root, as the
   * inheritance principle has it.
   */
  private static List<Path> levels(Path recording) {
    Path own = Objects.requireNonNull(recording.toAbsolutePath().normalize().getParent());
    Matcher person = OF_A_PERSON.matcher(own.toString().replace('\\', '/'));
    int above = person.matches() ? person.group(1).split("/", -1).length : 0;
    Path given = Objects.requireNonNullElse(recording.getParent(), Path.of(""));
    return Stream.iterate(given, folder -> folder.resolve("..").normalize())
        .limit(above + 1L)
        .toList();
  }

  /**
   * The nearest file whose name passes a test. Of several in one folder, the longest name is the
   * most specific.
   */
  private static Optional<Path> nearest(Path recording, Predicate<String> wanted) {
    return levels(recording).stream()
        .flatMap(
            folder ->
                Reading.filesIn(folder, wanted).stream()
                    .filter(file -> !file.equals(recording))
                    .max(Comparator.comparingInt(file -> file.toString().length()))
                    .stream())
        .findFirst();
  }

  /**
   * A table fits if its name has only entities of the recording's, such as {@code sub-01}, and
   * perhaps a {@code space}.
   */
  private static Optional<Path> find(Path recording, String suffix) {
    List<String> entities = List.of(Reading.stemOf(recording).split("_", -1));
    return nearest(
        recording,
        name ->
            name.toLowerCase(Locale.ROOT).endsWith(suffix)
                && Arrays.stream(name.substring(0, name.length() - suffix.length()).split("_", -1))
                    .allMatch(entity -> entities.contains(entity) || entity.startsWith("space-")));
  }

  /** The recording's own {@code _events.tsv}. */
  static Optional<Path> events(Path recording) {
    return find(recording, EVENTS);
  }

  /**
   * A plain {@code events.tsv} may be another recording's, so it serves only one with no markers.
   */
  static Optional<Path> bareEvents(Path recording) {
    return nearest(recording, "events.tsv"::equalsIgnoreCase);
  }

  static Optional<Path> channels(Path recording) {
    return find(recording, CHANNELS).or(() -> nearest(recording, "channels.tsv"::equalsIgnoreCase));
  }

  /** The time of the first sample that a {@code _scans.tsv} states, in seconds since 1970. */
  static OptionalDouble acquired(Reading reading) {
    Path scans = find(reading.path, SCANS).orElse(null);
    if (scans == null) {
      return OptionalDouble.empty();
    }
    try (TextTable table = new TextTable(scans, "filename", reading.notices)) {
      while (table.next()) {
        String time = cell(table, "acq_time").orElse("");
        if (!time.isEmpty()
            && ("/" + table.text(table.column("filename")))
                .replace('\\', '/')
                .endsWith("/" + reading.path.getFileName())) {
          Instant first = TimeOfDay.parse(time).toInstant();
          return OptionalDouble.of((double) first.toEpochMilli() / 1000);
        }
      }
    } catch (BadInputException e) {
      reading.notice("has a table of scans that is passed over: " + e.getMessage());
    }
    return OptionalDouble.empty();
  }

  /**
   * A layout with the types and bad channels that a {@code channels.tsv} states, and the places of
   * an {@code electrodes.tsv}.
   */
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
    Layout described = new Layout(layout.sfreq(), channels, layout.geometry());
    try {
      return find(reading.path, ELECTRODES)
          .map(
              table ->
                  ElectrodesTable.apply(
                      table, find(reading.path, COORDINATES), described, reading.notices))
          .orElse(described);
    } catch (BadInputException e) {
      reading.notice("has a table of electrodes that is passed over: " + e.getMessage());
      return described;
    }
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
    Optional<Path> file = channels(reading.path);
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
}
