package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** A record of the {@code status} topic: what the job does with a recording. */
public sealed interface Status {
  ObjectNode toJson();

  /** The status that a record holds, unless it is of a kind that a later release added. */
  static Optional<Status> from(JsonNode record) {
    String state = record.path("state").asText();
    String dictionary = record.path("dictionary").asText();
    String message = record.path("message").asText();
    return Optional.ofNullable(
        switch (state) {
          case "collecting", "learning" ->
              new Calibrating(state.equals("learning"), record.path("progress").asDouble());
          case "coding" ->
              new Coding(
                  dictionary, record.path("sample").asLong(), record.path("kernels").asText());
          case "published" -> new Published(dictionary);
          case "refused" -> new Refused(dictionary, message);
          case "notice" -> new Notice(message);
          case "failed" -> new Failed(message, record.path("fault").asBoolean());
          case "finished" -> new Finished(record.path("duration").asDouble(), countsIn(record));
          default -> null;
        });
  }

  private static Map<String, Long> countsIn(JsonNode record) {
    return record.properties().stream()
        .filter(field -> field.getValue().isIntegralNumber() && !field.getKey().equals("duration"))
        .collect(Collectors.toMap(Map.Entry::getKey, field -> field.getValue().asLong()));
  }

  private static ObjectNode state(String name) {
    return Json.object().put("state", name);
  }

  /**
   * The recording has no dictionary yet: its first minutes are being collected, or else learned
   * from.
   */
  record Calibrating(boolean learning, double progress) implements Status {
    @Override
    public ObjectNode toJson() {
      return state(learning ? "learning" : "collecting").put("progress", progress);
    }
  }

  /**
   * The recording is coded with a dictionary from a sample on.
   *
   * @param kernels whether with SIMD, and if not, why not
   */
  record Coding(String dictionary, long sample, String kernels) implements Status {
    @Override
    public ObjectNode toJson() {
      return state("coding")
          .put("dictionary", dictionary)
          .put("sample", sample)
          .put("kernels", kernels);
    }
  }

  /** The job has received a dictionary for the recording, or for all recordings. */
  record Published(String dictionary) implements Status {
    @Override
    public ObjectNode toJson() {
      return state("published").put("dictionary", dictionary);
    }
  }

  /** A published dictionary does not fit the recording, which goes on as before. */
  record Refused(String dictionary, String message) implements Status {
    @Override
    public ObjectNode toJson() {
      return state("refused").put("dictionary", dictionary).put("message", message);
    }
  }

  /** Something that the user should know. */
  record Notice(String message) implements Status {
    @Override
    public ObjectNode toJson() {
      return state("notice").put("message", message);
    }
  }

  /**
   * The recording cannot be coded.
   *
   * @param fault whether neurodrip is to blame, and not the recording
   */
  record Failed(String message, boolean fault) implements Status {
    @Override
    public ObjectNode toJson() {
      return state("failed").put("message", message).put("fault", fault);
    }
  }

  /** The recording has ended, with this many records on each topic. */
  record Finished(double duration, Map<String, Long> counts) implements Status {
    @Override
    public ObjectNode toJson() {
      ObjectNode record = state("finished").put("duration", duration);
      new TreeMap<>(counts).forEach(record::put);
      return record;
    }
  }
}
