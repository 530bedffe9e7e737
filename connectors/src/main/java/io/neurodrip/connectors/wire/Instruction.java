package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.BadInputException;

/** A record of the {@code control} topic that is about one running recording. */
public sealed interface Instruction {
  byte[] encode();

  /** Whether a record has an instruction's {@code type}. Its other fields may still be wrong. */
  static boolean isOne(byte[] record) {
    try {
      String type = Json.parse(record).path("type").asText();
      return type.matches("acknowledge|baseline|relearn|teach|peak|note|train|finish-training");
    } catch (BadInputException e) {
      return false;
    }
  }

  /** Reads a record that {@link #isOne}. */
  static Instruction decode(byte[] record) {
    ObjectNode json = Json.parse(record);
    return switch (json.path("type").asText()) {
      case "baseline" -> new Retake(json.hasNonNull("onset") ? Json.number(json, "onset") : 0);
      case "relearn" -> new Relearn();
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
        yield new Note(json.path("text").asText(), Json.optionalNumber(json, "onset"));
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

  /** A new baseline from this onset, or from now if that has passed. */
  record Retake(double onset) implements Instruction {
    @Override
    public byte[] encode() {
      return Json.bytes(Json.object().put("type", "baseline").put("onset", onset));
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

  /** Words to keep with the recording, at an onset, or now if that is NaN. */
  record Note(String text, double onset) implements Instruction {
    private static final int MAX_LENGTH = 500;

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
      return Json.bytes(json);
    }
  }
}
