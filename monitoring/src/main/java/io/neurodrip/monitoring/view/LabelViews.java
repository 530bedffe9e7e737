package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.WatchRecord.Label;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.responses.Trial;
import java.util.List;
import java.util.Map;

/**
 * Each label's own response as it last stood, the course of its size and latency, and when it last
 * had a clean trial.
 */
final class LabelViews {
  private static final int LATENCY_COLUMN = 4;

  /** A trial is recent for this many of its label's intervals, within the two limits below. */
  private static final double RECENT_INTERVALS = 5;

  private static final double MIN_RECENT_SECONDS = 20;
  private static final double MAX_RECENT_SECONDS = 120;

  /** The labels that the job follows now. */
  List<Label> present = List.of();

  private final Map<String, Course> courses = new RecentMap<>(4 * Stimuli.MAX_LABELS);
  private JsonNode latest = Json.object();

  private static final class Course {
    final History history = new History();
    int stimuli;
    double baselineSince;
    double baselineLatency = Double.NaN;
    int trials;
    double lastOnset;
    double meanInterval;
    double lastCleanOnset = Double.NEGATIVE_INFINITY;
  }

  private Course course(String label) {
    return courses.computeIfAbsent(label, key -> new Course());
  }

  /** Takes the labels of a {@code watch} record, and the record for the page to draw. */
  void add(List<Label> labels, JsonNode record) {
    List<String> before = present.stream().map(Label::label).toList();
    present = labels;
    latest = record;
    for (Label label : labels) {
      Course course = course(label.label());
      // A retake of the baseline drops every label, and counts its stimuli from 0 again.
      if (label.stimuli() < course.stimuli
          || (course.stimuli > 0 && !before.contains(label.label()))) {
        course.baselineSince = label.time();
        course.baselineLatency = Double.NaN;
      }
      course.stimuli = label.stimuli();
      if (!Double.isNaN(label.size() + label.baselineLatency())) {
        // A young baseline may move to another peak, which is no change of the response.
        double moved = label.baselineLatency() - course.baselineLatency;
        course.history.shift(course.baselineSince, LATENCY_COLUMN, Double.isNaN(moved) ? 0 : moved);
        course.baselineLatency = label.baselineLatency();
        course.history.add(
            label.time(), label.size(), label.sizeCi(), label.latency(), label.latencyCi());
      }
    }
  }

  void add(Trial trial) {
    Course course = course(trial.stimulus().label());
    double onset = trial.stimulus().onset();
    if (course.trials > 0) {
      course.meanInterval +=
          (onset - course.lastOnset - course.meanInterval) / Math.min(course.trials, 10);
    }
    course.trials++;
    course.lastOnset = onset;
    course.lastCleanOnset = trial.masked() ? course.lastCleanOnset : onset;
  }

  /** Whether the recording has never had a label. */
  boolean isEmpty() {
    return courses.isEmpty();
  }

  /** Whether a label has had a clean trial lately, by the measure of its own stimuli's rate. */
  boolean isRecent(String label, double time) {
    Course course = courses.get(label);
    return course != null
        && time - course.lastCleanOnset
            <= Math.max(
                MIN_RECENT_SECONDS,
                Math.min(MAX_RECENT_SECONDS, RECENT_INTERVALS * course.meanInterval));
  }

  /** The time at which a label's present baseline began. */
  double baselineSince(String label) {
    return course(label).baselineSince;
  }

  ObjectNode toJson() {
    ObjectNode json = Json.object().put("id", latest.path("id").asText());
    json.putArray("channels").addAll(Json.list(latest, "channels"));
    ArrayNode labels = json.putArray("responses");
    for (int i = 0; i < present.size(); i++) {
      ObjectNode item = labels.addObject().setAll((ObjectNode) latest.path("responses").get(i));
      course(present.get(i).label()).history.write(item, "columns");
    }
    return json;
  }
}
