package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Limits;
import io.neurodrip.core.recording.Stimulus;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** A record of the {@code stimuli} topic. */
public sealed interface StimulusMessage {
  /**
   * The take of the recording's {@code start} that it belongs to; empty for whichever is running.
   */
  String take();

  byte[] encode();

  /** Reads a record, or says what is wrong with it. */
  static StimulusMessage decode(byte[] record) {
    if (record.length > Limits.MAX_STIMULUS_BYTES) {
      throw new BadInputException(
          "a record of stimuli may have %s bytes, not %s"
              .formatted(Limits.MAX_STIMULUS_BYTES, record.length));
    }
    ObjectNode object = Json.parse(record);
    String take = Json.name(object, "take", "");
    return switch (object.path("type").asText()) {
      case "stimulus" ->
          object.hasNonNull("time") && !object.hasNonNull("onset")
              ? new AtTime(Json.name(object, "label"), Json.number(object, "time"), take)
              : new AtOnset(
                  new Stimulus(
                      Json.number(object, "onset"), Json.name(object, "label"), values(object)),
                  take);
      case "progress" -> new Progress(Json.number(object, "onset"), take);
      default -> throw Json.wrong(object, "type", "stimulus or progress");
    };
  }

  /** The numbers of a stimulus record's {@code values}. Anything else there is a missing value. */
  @API(status = API.Status.INTERNAL)
  static Map<String, Double> values(JsonNode record) {
    Map<String, Double> values = new HashMap<>();
    record
        .path("values")
        .forEachEntry(
            (name, value) -> {
              if (value.isNumber() && Double.isFinite(value.doubleValue())) {
                values.put(Limits.shortened(Stimulus.canonical(name)), value.doubleValue());
              }
            });
    return values;
  }

  private static byte[] encode(ObjectNode object, String take) {
    return Json.bytes(take.isEmpty() ? object : object.put("take", take));
  }

  /** A stimulus on the recording's clock. */
  record AtOnset(Stimulus stimulus, String take) implements StimulusMessage {
    @Override
    public byte[] encode() {
      ObjectNode object = Json.object().put("type", "stimulus").put("label", stimulus.label());
      if (!stimulus.values().isEmpty()) {
        new TreeMap<>(stimulus.values()).forEach(object.putObject("values")::put);
      }
      return StimulusMessage.encode(object.put("onset", stimulus.onset()), take);
    }
  }

  /** A stimulus on the clock of the blocks' times. */
  record AtTime(String label, double time, String take) implements StimulusMessage {
    @Override
    public byte[] encode() {
      return StimulusMessage.encode(
          Json.object().put("type", "stimulus").put("label", label).put("time", time), take);
    }
  }

  /** No stimulus before this onset will follow. */
  record Progress(double onset, String take) implements StimulusMessage {
    @Override
    public byte[] encode() {
      return StimulusMessage.encode(
          Json.object().put("type", "progress").put("onset", onset), take);
    }
  }
}
