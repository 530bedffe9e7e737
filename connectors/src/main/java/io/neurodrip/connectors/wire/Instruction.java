package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.Switches;
import org.apiguardian.api.API;

/** A record of the {@code control} topic that is about one running recording. */
public sealed interface Instruction {
  byte[] encode();

  /** Whether a record has an instruction's {@code type}. Its other fields may still be wrong. */
  static boolean isOne(byte[] record) {
    try {
      String type = Json.parse(record).path("type").asText();
      return type.matches(
          "acknowledge|baseline|relearn|teach|peak|note|train|finish-training|rule|switch|show");
    } catch (BadInputException e) {
      return false;
    }
  }

  /** Reads a record that {@link #isOne}. */
  static Instruction decode(byte[] record) {
    ObjectNode json = Json.parse(record);
    return switch (json.path("type").asText()) {
      case "baseline" ->
          new Retake(
              json.hasNonNull("onset") ? Json.number(json, "onset") : 0,
              Json.name(json, "label", ""));
      case "relearn" -> new Relearn();
      case "rule" -> new Rule(Json.name(json, "rule"), json.path("value").asText());
      case "show" -> new Show(Json.name(json, "channel", ""));
      case "switch" -> {
        if (!json.path("on").isBoolean()) {
          throw Json.wrong(json, "on", "true or false");
        }
        yield new Switch(
            Json.name(json, "channel", ""),
            Json.name(json, "label", ""),
            json.path("on").asBoolean());
      }
      case "teach" -> {
        if (!json.path("name").isTextual()) {
          throw Json.wrong(json, "name", "a text");
        }
        yield new Teach(json.path("name").asText(), Json.number(json, "onset"));
      }
      case "peak" -> {
        if (!json.path("label").isTextual()) {
          throw Json.wrong(json, "label", "a text");
        }
        yield new MovePeak(
            json.path("label").asText(),
            json.path("site").asText(""),
            Json.number(json, "latency"));
      }
      case "train" -> new Train(TrainingOrder.from(json));
      case "finish-training" -> new FinishTraining();
      case "note" -> {
        if (!json.path("text").isTextual()) {
          throw Json.wrong(json, "text", "a text");
        }
        yield new Note(
            json.path("text").asText(),
            Json.optionalNumber(json, "onset"),
            Json.name(json, "note", ""),
            json.path("struck").asBoolean());
      }
      default -> new Acknowledge(json.path("alert").asText(""));
    };
  }

  /** Acknowledges the alert with this key, those of this kind, or all if it is empty. */
  record Acknowledge(String alert) implements Instruction {
    @Override
    public byte[] encode() {
      return Json.bytes(Json.object().put("type", "acknowledge").put("alert", alert));
    }
  }

  /**
   * A new baseline from this onset, or from now if that has passed. It is of one label, or of all
   * if that is empty.
   */
  record Retake(double onset, String label) implements Instruction {
    public Retake(double onset) {
      this(onset, "");
    }

    @Override
    public byte[] encode() {
      return Json.bytes(
          Json.object()
              .put("type", "baseline")
              .put("onset", onset)
              .put("label", label.isEmpty() ? null : label));
    }
  }

  /** Changes an alert rule, such as {@code suppression.ratio}, from now on. */
  @API(status = API.Status.INTERNAL)
  record Rule(String rule, String value) implements Instruction {
    public Rule {
      var unused = Switches.check(rule, value);
    }

    @Override
    public byte[] encode() {
      return Json.bytes(Json.object().put("type", "rule").put("rule", rule).put("value", value));
    }
  }

  /** Switches a channel or a label off or on; the other name is empty. */
  @API(status = API.Status.INTERNAL)
  record Switch(String channel, String label, boolean on) implements Instruction {
    public Switch {
      if (channel.isEmpty() == label.isEmpty()) {
        throw new BadInputException("name either a channel or a label to switch");
      }
    }

    @Override
    public byte[] encode() {
      return Json.bytes(
          Json.object()
              .put("type", "switch")
              .put(channel.isEmpty() ? "label" : "channel", channel + label)
              .put("on", on));
    }
  }

  /** The check of the electrodes shows this channel's trace, or none if it is empty. */
  @API(status = API.Status.INTERNAL)
  record Show(String channel) implements Instruction {
    @Override
    public byte[] encode() {
      return Json.bytes(
          Json.object().put("type", "show").put("channel", channel.isEmpty() ? null : channel));
    }
  }

  /** A new dictionary, learned from the coming minutes. */
  record Relearn() implements Instruction {
    @Override
    public byte[] encode() {
      return Json.bytes(Json.object().put("type", "relearn"));
    }
  }

  /** An atom of a name, for the waveform at an onset in the last seconds. */
  record Teach(String name, double onset) implements Instruction {
    private static final int MAX_LENGTH = 80;

    public Teach {
      name = name.strip();
      if (name.isEmpty() || name.length() > MAX_LENGTH || name.endsWith("?")) {
        throw new BadInputException(
            "an atom's name has 1 to "
                + MAX_LENGTH
                + " characters, and only a suggestion ends in a question mark");
      }
      if (!(onset >= 0 && Double.isFinite(onset))) {
        throw new BadInputException(
            "an example's onset must be 0 or more, not " + BadInputException.plain(onset));
      }
    }

    @Override
    public byte[] encode() {
      return Json.bytes(Json.object().put("type", "teach").put("name", name).put("onset", onset));
    }
  }

  /** The marker of a site's peak goes to the peak that is nearest to a latency. */
  record MovePeak(String label, String site, double latency) implements Instruction {
    public MovePeak {
      if (!(latency >= 0 && Double.isFinite(latency))) {
        throw new BadInputException(
            "a peak's latency must be 0 s or more, not " + BadInputException.plain(latency));
      }
    }

    @Override
    public byte[] encode() {
      return Json.bytes(
          Json.object()
              .put("type", "peak")
              .put("label", label)
              .put("site", site)
              .put("latency", latency));
    }
  }

  /** Collects the coming trials, to train a decoder on them. Its order is not API. */
  record Train(TrainingOrder order) implements Instruction {
    @Override
    public byte[] encode() {
      return order.encode();
    }
  }

  /** The decoder of the trials so far takes over. */
  record FinishTraining() implements Instruction {
    @Override
    public byte[] encode() {
      return Json.bytes(Json.object().put("type", "finish-training"));
    }
  }

  /**
   * Words to keep with the recording, at an onset, or now if that is NaN.
   *
   * @param key names the note, so that it can be sent again, corrected or {@code struck} out; empty
   *     for the job to name it
   */
  record Note(String text, double onset, String key, boolean struck) implements Instruction {
    private static final int MAX_LENGTH = 500;

    public Note(String text, double onset) {
      this(text, onset, "", false);
    }

    public Note {
      text = text.strip();
      if (text.isEmpty() || text.length() > MAX_LENGTH) {
        throw new BadInputException(
            "a note has 1 to " + MAX_LENGTH + " characters, not " + text.length());
      }
      if (onset < 0 || Double.isInfinite(onset)) {
        throw new BadInputException(
            "a note's onset must be 0 or more, not " + BadInputException.plain(onset));
      }
    }

    @Override
    public byte[] encode() {
      ObjectNode json = Json.object().put("type", "note").put("text", text);
      Json.put(json, "onset", onset);
      if (!key.isEmpty()) {
        json.put("note", key).put("struck", struck);
      }
      return Json.bytes(json);
    }
  }
}
