package io.neurodrip.connectors.recordings;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.conditioning.ChannelChoice;
import io.neurodrip.core.conditioning.Electrodes;
import io.neurodrip.core.location.Heads;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Geometry;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import io.neurodrip.core.statistics.Quantiles;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The measured places of scalp electrodes, from a BIDS {@code _electrodes.tsv} and its {@code
 * _coordsystem.json}.
 */
final class ElectrodesTable {
  /**
   * In these systems x points to the nose and y to the left. In the others, x points to the right
   * and y to the nose.
   */
  private static final Pattern NOSE_FIRST = Pattern.compile("CTF|4DBti|KitYokogawa|EEGLAB.*");

  private static final int LEAST_NAMED = 3;

  private ElectrodesTable() {}

  /**
   * A layout whose EEG channels have the table's places. The unit is told from the size of the
   * head.
   */
  static Layout apply(Path table, Optional<Path> system, Layout layout, Consumer<String> notices) {
    Map<Integer, double[]> points = read(table, layout, notices);
    if (points.isEmpty()) {
      return layout;
    }
    boolean turns = isNoseFirst(points, layout, system);
    double size =
        Quantiles.median(
            points.values().stream()
                .mapToDouble(at -> Math.hypot(Math.hypot(at[0], at[1]), at[2]))
                .toArray());
    double metres = Math.pow(10, -Math.rint(Math.log10(size / 0.1)));
    points.replaceAll(
        (c, at) ->
            new double[] {
              metres * (turns ? -at[1] : at[0]), metres * (turns ? at[0] : at[1]), metres * at[2]
            });
    Geometry.Sphere head = Heads.fit(List.copyOf(points.values())).orElse(null);
    Geometry stated = layout.geometry();
    if (head == null || !stated.sensors().isEmpty()) {
      // Too few to tell where the head's centre is, or the file has its own.
      return layout;
    }
    List<Channel> channels = new ArrayList<>(layout.channels());
    List<Geometry.Sensor> sensors = new ArrayList<>();
    points.forEach(
        (c, at) -> {
          channels.set(
              c,
              channels
                  .get(c)
                  .withPosition(
                      ScalpPosition.ofDirection(
                          at[0] - head.x(), at[1] - head.y(), at[2] - head.z())));
          sensors.add(
              new Geometry.Sensor(
                  channels.get(c).name(),
                  Geometry.Sensor.ELECTRODE,
                  List.of(at[0], at[1], at[2]),
                  Map.of()));
        });
    return new Layout(layout.sfreq(), channels, new Geometry(sensors, head, stated.projectors()));
  }

  private static Map<Integer, double[]> read(Path file, Layout layout, Consumer<String> notices) {
    Map<Integer, double[]> points = new TreeMap<>();
    List<String> names = layout.names();
    try (TextTable table = new TextTable(file, "name", notices)) {
      int[] axes = Stream.of("x", "y", "z").mapToInt(table::requiredColumn).toArray();
      while (table.next()) {
        int c = ChannelChoice.find(names, table.text(table.column("name")));
        if (c >= 0
            && layout.channels().get(c).type() == ChannelType.EEG
            && Arrays.stream(axes).noneMatch(table::isAbsent)) {
          points.put(c, Arrays.stream(axes).mapToDouble(table::number).toArray());
        }
      }
    }
    points.values().removeIf(at -> Arrays.stream(at).allMatch(value -> value == 0));
    return points;
  }

  /**
   * Electrodes with 10-20 names tell it more surely than the stated system, which is often wrong or
   * {@code Other}.
   */
  private static boolean isNoseFirst(
      Map<Integer, double[]> points, Layout layout, Optional<Path> system) {
    BitSet misnamed = Electrodes.misnamed(layout.channels());
    double[] leads =
        points.entrySet().stream()
            .filter(one -> !misnamed.get(one.getKey()))
            .flatMap(
                one ->
                    Electrodes.place(layout.channels().get(one.getKey())).stream()
                        .map(
                            place ->
                                place.y() * (one.getValue()[0] - one.getValue()[1])
                                    - place.x() * (one.getValue()[0] + one.getValue()[1])))
            .mapToDouble(Double::doubleValue)
            .toArray();
    return leads.length >= LEAST_NAMED
        ? Arrays.stream(leads).sum() > 0
        : system
            .map(
                file ->
                    Json.parse(FileErrors.attempt("read", file, () -> Files.readAllBytes(file)))
                        .path("EEGCoordinateSystem")
                        .asText())
            .filter(NOSE_FIRST.asMatchPredicate())
            .isPresent();
  }
}
