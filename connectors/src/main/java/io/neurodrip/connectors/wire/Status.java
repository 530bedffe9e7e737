package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Optional;

/** A record of the {@code status} topic: what the job does with a recording. */
public sealed interface Status {
  ObjectNode toJson();

  /** The status that a record holds, unless it is of a kind that a later release added. */
  static Optional<Status> from(JsonNode record) {
    return Optional.ofNullable(
        switch (record.path("state").asText()) {
          case "coding" ->
              new Coding(record.path("dictionary").asText(), record.path("kernels").asText());
          case "notice" -> new Notice(record.path("message").asText());
          case "failed" -> new Failed(record.path("message").asText());
          case "finished" ->
              new Finished(
                  record.path("duration").asDouble(),
                  record.path("activations").asLong(),
                  record.path("masks").asLong(),
                  record.path("intensities").asLong());
          default -> null;
        });
  }

  /**
   * Its samples are being coded.
   *
   * @param kernels whether with SIMD, and if not, why not
   */
  record Coding(String dictionary, String kernels) implements Status {
    @Override
    public ObjectNode toJson() {
      return Json.object()
          .put("state", "coding")
          .put("dictionary", dictionary)
          .put("kernels", kernels);
    }
  }

  /** Something that its user should know. */
  record Notice(String message) implements Status {
    @Override
    public ObjectNode toJson() {
      return Json.object().put("state", "notice").put("message", message);
    }
  }

  /** It cannot be coded. */
  record Failed(String message) implements Status {
    @Override
    public ObjectNode toJson() {
      return Json.object().put("state", "failed").put("message", message);
    }
  }

  /** It has ended, with this many records on each topic; a reader that has them all is done. */
  record Finished(double duration, long activations, long masks, long intensities)
      implements Status {
    @Override
    public ObjectNode toJson() {
      return Json.object()
          .put("state", "finished")
          .put("duration", duration)
          .put("activations", activations)
          .put("masks", masks)
          .put("intensities", intensities);
    }
  }
}
