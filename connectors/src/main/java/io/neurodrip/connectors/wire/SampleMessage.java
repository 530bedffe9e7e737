package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import java.util.Optional;

/** A record of the {@code samples} topic. */
public sealed interface SampleMessage {
  byte[] encode();

  /** Reads a record, or says what is wrong with it. */
  static SampleMessage decode(byte[] record) {
    if (BlockCodec.isBinary(record)) {
      return new Samples(BlockCodec.fromBinary(record));
    }
    ObjectNode object = Json.parse(record);
    return switch (object.path("type").asText()) {
      case "start" -> Start.from(object);
      case "block" -> new Samples(BlockCodec.fromJson(object));
      case "end" -> new End();
      default -> throw Json.wrong(object, "type", "start, block or end");
    };
  }

  /**
   * Begins a recording. An equal one later changes nothing.
   *
   * @param stimulusProgress whether the stimuli will come with progress marks
   * @param take if not empty, tells this use of the recording's id from others; its stimuli carry
   *     it
   * @param began the time of sample 0 in ISO 8601, or empty
   */
  record Start(Layout layout, boolean stimulusProgress, String take, String began)
      implements SampleMessage {
    public Start {
      began = began.isEmpty() ? "" : TimeOfDay.parse(began).toString();
    }

    /** With no time of day. */
    public Start(Layout layout, boolean stimulusProgress, String take) {
      this(layout, stimulusProgress, take, "");
    }

    private static Start from(ObjectNode object) {
      if (!object.path("channels").isArray()) {
        throw Json.wrong(object, "channels", "a list");
      }
      if (object.hasNonNull("stimulus_progress") && !object.path("stimulus_progress").isBoolean()) {
        throw Json.wrong(object, "stimulus_progress", "true or false");
      }
      List<Channel> channels = Json.list(object, "channels").stream().map(Start::channel).toList();
      return new Start(
          new Layout(Json.number(object, "sfreq"), channels, LocationRecords.geometry(object)),
          object.path("stimulus_progress").asBoolean(),
          Json.name(object, "take", ""),
          Json.name(object, "began", ""));
    }

    @Override
    public byte[] encode() {
      ObjectNode object = Json.object().put("type", "start").put("sfreq", layout.sfreq());
      layout.channels().stream().map(Start::toJson).forEach(object.putArray("channels")::add);
      LocationRecords.put(object, layout.geometry());
      object.put("stimulus_progress", stimulusProgress);
      if (!began.isEmpty()) {
        object.put("began", began);
      }
      return Json.bytes(take.isEmpty() ? object : object.put("take", take));
    }

    /** Reads what {@link #toJson} writes. */
    public static Channel channel(JsonNode item) {
      return new Channel(
          Json.name(item, "name"),
          ChannelType.parse(Json.name(item, "type", "eeg")),
          Json.name(item, "unit", ""),
          item.path("bad").asBoolean(),
          item.path("x").isNumber() && item.path("y").isNumber()
              ? new ScalpPosition(Json.number(item, "x"), Json.number(item, "y"))
              : null);
    }

    public static ObjectNode toJson(Channel channel) {
      ObjectNode item =
          Json.object()
              .put("name", channel.name())
              .put("type", channel.type().label())
              .put("unit", channel.unit());
      if (channel.bad()) {
        item.put("bad", true);
      }
      Optional.ofNullable(channel.position())
          .ifPresent(place -> item.put("x", place.x()).put("y", place.y()));
      return item;
    }
  }

  /** Some of a recording's samples. */
  record Samples(Block block) implements SampleMessage {
    @Override
    public byte[] encode() {
      return BlockCodec.toBinary(block);
    }
  }

  /** Ends a recording. */
  record End() implements SampleMessage {
    @Override
    public byte[] encode() {
      return Json.bytes(Json.object().put("type", "end"));
    }
  }
}
