package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.pointprocess.Stimuli;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Each label's own response as it last stood, with the course of its size and latency. */
final class LabelViews {
  private static final List<String> COLUMNS =
      List.of(
          "/time",
          "/size",
          "/size_ci/0",
          "/size_ci/1",
          "/latency",
          "/latency_ci/0",
          "/latency_ci/1");

  private final Map<String, Course> courses = new TreeMap<>();
  private JsonNode latest = Json.object();

  private static final class Course {
    final History history = new History();
    int stimuli;
    double time;

    /** Where the present baseline began, and its latency. */
    double since;

    double usual = Double.NaN;

    void add(JsonNode label) {
      if (label.path("stimuli").asInt() < stimuli) {
        since = time;
        usual = Double.NaN;
      }
      stimuli = label.path("stimuli").asInt();
      time = label.path("time").asDouble();
      double now = ResponseHistory.number(label.path("baseline_latency"));
      if (label.hasNonNull("size") && !Double.isNaN(now)) {
        // A young baseline may move to another peak, which is no change of the response.
        history.shift(since, COLUMNS.indexOf("/latency"), Double.isNaN(usual) ? 0 : now - usual);
        usual = now;
        history.add(
            COLUMNS.stream()
                .mapToDouble(field -> ResponseHistory.number(label.at(field)))
                .toArray());
      }
    }
  }

  /** Takes a {@code watch} record that has {@code responses}. */
  void add(JsonNode record) {
    latest = record;
    for (JsonNode label : record.path("responses")) {
      String name = label.path("label").asText();
      if (courses.size() < Stimuli.MAX_LABELS || courses.containsKey(name)) {
        courses.computeIfAbsent(name, key -> new Course()).add(label);
      }
    }
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object().put("id", latest.path("id").asText());
    json.putArray("channels").addAll(Json.list(latest, "channels"));
    ArrayNode labels = json.putArray("responses");
    for (JsonNode label : latest.path("responses")) {
      if (label instanceof ObjectNode fields) {
        ObjectNode item = labels.addObject().setAll(fields);
        courses
            .getOrDefault(label.path("label").asText(), new Course())
            .history
            .write(item.putArray("columns"));
      }
    }
    return json;
  }
}
