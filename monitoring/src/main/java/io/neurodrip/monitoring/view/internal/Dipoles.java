package io.neurodrip.monitoring.view.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.internal.LocationRecords;
import io.neurodrip.core.location.internal.Dipole;
import io.neurodrip.core.location.internal.Locator;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Unit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Locates one recording's atoms and responses, for the page and the report. That is done here, and
 * only when they are looked at, so that it costs the job nothing.
 */
public final class Dipoles {
  private static final int MAX_RESPONSES = 2 * Stimuli.MAX_LABELS;

  private JsonNode dictionary = Json.object();
  private @Nullable List<Dipole> ofAtoms;

  /** By their map. */
  private final Map<JsonNode, List<Dipole>> ofResponses = new HashMap<>();

  /** Takes the record of the dictionary that is now in force, which also has the geometry. */
  public void follow(JsonNode record) {
    dictionary = record;
    ofAtoms = null;
    ofResponses.clear();
  }

  /** Under {@code atoms} by index, and under {@code responses} by label. */
  public ObjectNode toJson(JsonNode labels) {
    ObjectNode json = Json.object();
    if (ofAtoms == null) {
      ofAtoms =
          fit(
              channels(dictionary),
              LocationRecords.numbers(dictionary, "scale"),
              Json.list(dictionary, "patterns").stream()
                  .map(pattern -> LocationRecords.numbers(pattern, "u"))
                  .toList());
    }
    ofAtoms.stream().map(LocationRecords::of).forEach(json.putArray("atoms")::add);
    ObjectNode responses = json.putObject("responses");
    if (ofResponses.size() > MAX_RESPONSES) {
      ofResponses.clear();
    }
    for (JsonNode label : labels.path("responses")) {
      ofResponses
          .computeIfAbsent(
              label.at("/waveform/map"),
              map ->
                  ofResponse(
                      channels(labels), LocationRecords.numbers(label.path("waveform"), "map")))
          .forEach(
              dipole -> responses.set(label.path("label").asText(), LocationRecords.of(dipole)));
    }
    return json;
  }

  /** A map is in readable units. */
  private List<Dipole> ofResponse(List<Channel> channels, double[] map) {
    for (int c = 0; c < Math.min(map.length, channels.size()); c++) {
      ChannelType type = channels.get(c).type();
      map[c] *=
          Unit.readable(type == ChannelType.GRAD ? "T/m" : type == ChannelType.EEG ? "V" : "T")
              .factor();
    }
    return fit(channels, new double[0], List.of(map));
  }

  private List<Dipole> fit(List<Channel> channels, double[] scale, List<double[]> patterns) {
    if (patterns.stream().anyMatch(pattern -> pattern.length != channels.size())
        || (scale.length > 0 && scale.length != channels.size())) {
      return List.of();
    }
    return Locator.fitIfPossible(
        channels,
        LocationRecords.geometry(dictionary),
        scale,
        patterns.stream().map(Dipoles::floats).toList());
  }

  private static float[] floats(double[] values) {
    float[] floats = new float[values.length];
    IntStream.range(0, values.length).forEach(i -> floats[i] = (float) values[i]);
    return floats;
  }

  private static List<Channel> channels(JsonNode record) {
    return Json.list(record, "channels").stream().map(SampleMessage.Start::channel).toList();
  }
}
