package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.LocationRecords;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.core.location.Dipole;
import io.neurodrip.core.location.Locator;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Unit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Locates one recording's atoms and responses, for the page and the report. That is done here, and
 * only when they are looked at, so that it costs the job nothing.
 */
final class Dipoles {
  /** What a record of the topic {@code dictionaries} says of its atoms' spatial patterns. */
  private record Patterns(List<Double> scale, List<Pattern> patterns) {}

  private record Pattern(List<Double> u) {}

  private JsonNode dictionary = Json.object();
  private @Nullable List<Dipole> ofAtoms;

  /** The dipole of each response's map; empty if the sensors allow none. */
  private final Map<List<Double>, Optional<Dipole>> ofMaps = new HashMap<>();

  /** Takes the record of the dictionary that is now in force, which also has the geometry. */
  public void follow(JsonNode record) {
    dictionary = record;
    ofAtoms = null;
    ofMaps.clear();
  }

  /**
   * The dipoles under {@code atoms} by index, and under {@code responses} by label. {@code record}
   * holds the channels of the labels' maps.
   */
  public ObjectNode toJson(List<WatchRecord.Label> labels, JsonNode record) {
    ObjectNode json = Json.object();
    if (ofAtoms == null) {
      Patterns atoms = Binding.read(dictionary, Patterns.class);
      List<List<Double>> patterns = atoms.patterns().stream().map(Pattern::u).toList();
      ofAtoms = fit(channels(dictionary), atoms.scale(), patterns, channel -> 1);
    }
    ofAtoms.stream().map(LocationRecords::of).forEach(json.putArray("atoms")::add);
    Map<String, List<Double>> maps = new TreeMap<>();
    for (WatchRecord.Label label : labels) {
      Optional.ofNullable(label.waveform()).ifPresent(wave -> maps.put(label.label(), wave.map()));
    }
    ofMaps.keySet().retainAll(maps.values());
    // A fit's cost is its grid of sources, which all maps with the same dead channels can share.
    for (List<List<Double>> batch :
        maps.values().stream()
            .filter(map -> !ofMaps.containsKey(map))
            .collect(Collectors.groupingBy(map -> map.stream().map(value -> value == 0).toList()))
            .values()) {
      List<Dipole> found = fit(channels(record), List.of(), batch, Dipoles::readableUnit);
      for (int i = 0; i < batch.size(); i++) {
        ofMaps.put(batch.get(i), found.stream().skip(i).findFirst());
      }
    }
    ObjectNode responses = json.putObject("responses");
    for (Map.Entry<String, List<Double>> map : maps.entrySet()) {
      Optional<Dipole> dipole = ofMaps.getOrDefault(map.getValue(), Optional.empty());
      dipole.ifPresent(one -> responses.set(map.getKey(), LocationRecords.of(one)));
    }
    return json;
  }

  private static double readableUnit(Channel channel) {
    ChannelType type = channel.type();
    return Unit.readable(type == ChannelType.GRAD ? "T/m" : type == ChannelType.EEG ? "V" : "T")
        .factor();
  }

  private List<Dipole> fit(
      List<Channel> channels,
      List<Double> scale,
      List<List<Double>> patterns,
      ToDoubleFunction<Channel> unit) {
    if (patterns.stream().anyMatch(pattern -> pattern.size() != channels.size())
        || (!scale.isEmpty() && scale.size() != channels.size())) {
      return List.of();
    }
    float[][] weights = new float[patterns.size()][channels.size()];
    for (int k = 0; k < weights.length; k++) {
      for (int c = 0; c < channels.size(); c++) {
        weights[k][c] = (float) (patterns.get(k).get(c) * unit.applyAsDouble(channels.get(c)));
      }
    }
    double[] scales = scale.stream().mapToDouble(one -> one).toArray();
    return Locator.fitIfPossible(
        channels, LocationRecords.geometry(dictionary), scales, List.of(weights));
  }

  private static List<Channel> channels(JsonNode record) {
    return Json.list(record, "channels").stream().map(SampleMessage.Start::channel).toList();
  }
}
