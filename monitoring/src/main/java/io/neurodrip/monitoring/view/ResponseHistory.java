package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.neurodrip.connectors.wire.FitRecord;
import java.util.Map;

/** The course of each atom's response that has ever been found, under one dictionary. */
final class ResponseHistory {
  private static final int MAX_RESPONSES = 200;

  private record Pair(int atom, String label) {}

  private final Map<Pair, History> courses = new RecentMap<>(MAX_RESPONSES);
  private String dictionary = "";

  void add(FitRecord fit) {
    if (!fit.dictionary().equals(dictionary)) {
      dictionary = fit.dictionary();
      courses.clear();
    }
    for (FitRecord.Atom atom : fit.atoms()) {
      for (FitRecord.Driver driver : atom.drivers()) {
        Pair pair = new Pair(atom.atom(), driver.label());
        if (driver.driven() || courses.containsKey(pair)) {
          double latency = driver.driven() ? driver.latency() : Double.NaN;
          courses
              .computeIfAbsent(pair, key -> new History())
              .add(fit.end(), driver.alpha(), driver.alphaCi(), latency, driver.latencyCi());
        }
      }
    }
  }

  void write(ArrayNode list) {
    courses.forEach(
        (pair, course) ->
            course.write(
                list.addObject().put("atom", pair.atom).put("label", pair.label), "columns"));
  }
}
