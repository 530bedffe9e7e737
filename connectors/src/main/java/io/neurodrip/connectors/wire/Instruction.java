package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.BadInputException;

/** A record of the {@code control} topic that is about one running recording's alerts. */
public sealed interface Instruction {
  byte[] encode();

  /** Whether a record is meant as one, though it may be wrong. */
  static boolean isOne(byte[] record) {
    try {
      return Json.parse(record).path("type").asText().matches("acknowledge|baseline");
    } catch (BadInputException e) {
      return false;
    }
  }

  /** Reads a record that {@link #isOne}. */
  static Instruction decode(byte[] record) {
    ObjectNode json = Json.parse(record);
    return json.path("type").asText().equals("baseline")
        ? new Retake(json.hasNonNull("onset") ? Json.number(json, "onset") : 0)
        : new Acknowledge(json.path("alert").asText(""));
  }

  /** Of the alert with this key, those of this kind, or all if it is empty. */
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
}
