package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** The course of each response that has ever been found, under one dictionary. */
final class ResponseHistory {
  private static final int MAX_RESPONSES = 200;

  private record Pair(int atom, String label) {}

  private final Map<Pair, History> courses = new LinkedHashMap<>();
  private String dictionary = "";

  /** Takes an intensities record. */
  void add(JsonNode window) {
    if (!window.path("dictionary").asText().equals(dictionary)) {
      dictionary = window.path("dictionary").asText();
      courses.clear();
    }
    for (JsonNode atom : window.path("atoms")) {
      for (JsonNode response : atom.path("drivers")) {
        Pair pair = new Pair(atom.path("atom").asInt(), response.path("label").asText());
        boolean driven = response.path("driven").asBoolean();
        if (courses.containsKey(pair) || (driven && courses.size() < MAX_RESPONSES)) {
          double none = Double.NaN;
          courses
              .computeIfAbsent(pair, key -> new History())
              .add(
                  window.path("end").asDouble(),
                  number(response.path("alpha")),
                  number(response.at("/alpha_ci/0")),
                  number(response.at("/alpha_ci/1")),
                  driven ? number(response.path("latency")) : none,
                  number(response.at("/latency_ci/0")),
                  number(response.at("/latency_ci/1")));
        }
      }
    }
  }

  static double number(JsonNode value) {
    return value.isNumber() ? value.doubleValue() : Double.NaN;
  }

  void write(ArrayNode list) {
    courses.forEach(
        (pair, course) ->
            course.write(
                list.addObject()
                    .put("atom", pair.atom)
                    .put("label", pair.label)
                    .putArray("columns")));
  }
}
