package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.pointprocess.Stimuli;
import java.util.Map;
import java.util.TreeMap;

/** Each label's own response as it last stood, with the course of its size and latency. */
final class LabelViews {
  private final Map<String, History> courses = new TreeMap<>();
  private JsonNode latest = Json.object();

  /** Takes a {@code watch} record that has {@code responses}. */
  void add(JsonNode record) {
    latest = record;
    for (JsonNode label : record.path("responses")) {
      String name = label.path("label").asText();
      // A young baseline may move to another peak, so the course holds delays from it.
      double usual = number(label, "/baseline_latency");
      if (label.hasNonNull("size")
          && (courses.size() < Stimuli.MAX_LABELS || courses.containsKey(name))) {
        courses
            .computeIfAbsent(name, key -> new History())
            .add(
                label.path("time").asDouble(),
                number(label, "/size"),
                number(label, "/size_ci/0"),
                number(label, "/size_ci/1"),
                number(label, "/latency") - usual,
                number(label, "/latency_ci/0") - usual,
                number(label, "/latency_ci/1") - usual);
      }
    }
  }

  private static double number(JsonNode label, String field) {
    return ResponseHistory.number(label.at(field));
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object().put("id", latest.path("id").asText());
    json.putArray("channels").addAll(Json.list(latest, "channels"));
    ArrayNode labels = json.putArray("responses");
    for (JsonNode label : latest.path("responses")) {
      if (label instanceof ObjectNode fields) {
        ObjectNode item = labels.addObject().setAll(fields);
        courses
            .getOrDefault(label.path("label").asText(), new History())
            .write(item.putArray("columns"));
      }
    }
    return json;
  }
}
