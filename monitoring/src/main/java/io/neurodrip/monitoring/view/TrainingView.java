package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;

/** How a recording's newest training stands. */
final class TrainingView {
  private ObjectNode shown = Json.object();
  private JsonNode archive = Json.object();

  void add(ObjectNode record) {
    boolean isSame = record.path("from").equals(shown.path("from"));
    // A restart of the job tells again of a training that has ended.
    if (!record.has("from") || (isSame && shown.path("state").asText().matches("done|failed"))) {
      return;
    }
    JsonNode curve = record.has("scores") || !isSame ? record.get("scores") : shown.get("scores");
    shown = record.deepCopy().put("saved", record.hasNonNull("npz")).without("npz");
    shown.set("scores", curve);
    archive = record.hasNonNull("npz") ? record : archive;
  }

  ObjectNode toJson() {
    return shown;
  }

  /** The record of the last decoder that was trained, or an empty one. */
  ObjectNode decoder() {
    return archive.deepCopy();
  }
}
