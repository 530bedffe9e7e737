package io.neurodrip.monitoring.view.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.recording.Mask;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** All of a recording on one time axis: its trends, masks, alerts and notes. Not thread-safe. */
public final class Timeline {
  /** The trace that is shown of a moment, and how much of it comes before. */
  private static final double TRACE_SECONDS = 20;

  private static final double BEFORE_SECONDS = 12;

  private static final int MASK_COLUMNS = 800;
  private static final int MAX_DRAWN = 1000;
  private static final double STAMP_SECONDS = 10;
  private static final int MAX_STAMPS = 20_000;

  public final Annotations annotations;
  private final TrendHistory trends = new TrendHistory();

  /** By time of the recording, when the broker took its results. Its traces are found by these. */
  private final NavigableMap<Double, Long> stamps = new TreeMap<>();

  /** It keeps so many masks, alerts and notes of each. */
  public Timeline(int capacity) {
    annotations = new Annotations(capacity);
  }

  public void add(ResultReader.Result result) {
    ObjectNode json = result.json();
    switch (result.topic()) {
      case TRENDS -> {
        trends.add(json);
        stamp(json.path("time").asDouble(), result.timestamp());
      }
      case PREVIEWS -> {
        if (json.has("data")) {
          stamp(json.path("onset").asDouble(), result.timestamp());
        }
      }
      case MASKS -> annotations.addMask(Results.mask(json));
      case ALERTS -> annotations.addAlert(json);
      case NOTES -> annotations.addNote(json.path("onset").asDouble(), json.path("text").asText());
      default -> {}
    }
  }

  private void stamp(double time, long timestamp) {
    stamps.merge(STAMP_SECONDS * Math.floor(time / STAMP_SECONDS), timestamp, Math::min);
    if (stamps.size() > MAX_STAMPS) {
      stamps.pollFirstEntry();
    }
  }

  /** What the page draws, up to the recording's present end. */
  public ObjectNode toJson(double end) {
    ObjectNode json = Json.object().put("end", end);
    trends.write(json);
    Arrays.stream(maskedShares(end)).forEach(json.putArray("masked")::add);
    ArrayNode alerts = json.putArray("alerts");
    for (Annotations.Episode one : newest(worthReading())) {
      ObjectNode item = alerts.addObject().put("onset", one.onset());
      Json.put(item, "end", one.end());
      List.of("kind", "priority", "message", "side")
          .forEach(field -> item.put(field, one.raised().path(field).asText()));
    }
    ArrayNode notes = json.putArray("notes");
    newest(annotations.notes)
        .forEach(note -> notes.addObject().put("onset", note.onset()).put("text", note.text()));
    return json;
  }

  private static <T> List<T> newest(List<T> items) {
    return items.subList(Math.max(0, items.size() - MAX_DRAWN), items.size());
  }

  private List<Annotations.Episode> worthReading() {
    return annotations.alerts.stream()
        .filter(
            one ->
                !one.raised().has("part_of")
                    && !one.raised().path("kind").asText().equals(AlertKind.RATE_CHANGE.toString()))
        .toList();
  }

  /** In percent, for each of equal parts of the recording. */
  private int[] maskedShares(double end) {
    double[] shares = new double[MASK_COLUMNS];
    double width = Math.max(1, end) / MASK_COLUMNS;
    for (Mask mask : annotations.masks) {
      for (int c = (int) Math.max(0, mask.onset() / width);
          mask.coversAllChannels() && c < MASK_COLUMNS && c * width < mask.end();
          c++) {
        shares[c] += Math.min(mask.end() / width, c + 1.0) - Math.max(mask.onset() / width, c);
      }
    }
    return Arrays.stream(shares).mapToInt(share -> (int) Math.round(100 * share)).toArray();
  }

  /** The times of alerts and notes, the most important first. */
  public List<Double> moments() {
    return Stream.concat(
            worthReading().stream()
                .sorted(
                    Comparator.comparingInt(
                        one ->
                            List.of("high", "medium", "low")
                                .indexOf(one.raised().path("priority").asText())))
                .map(Annotations.Episode::onset),
            annotations.notes.stream().map(Annotations.Note::onset))
        .distinct()
        .toList();
  }

  /** The stretch around a time with its masks, for a {@link TraceReader} to add its traces to. */
  public ObjectNode around(double time, double end) {
    double start = Math.max(0, Math.min(time - BEFORE_SECONDS, end - TRACE_SECONDS));
    Map.Entry<Double, Long> before = stamps.floorEntry(start - STAMP_SECONDS);
    ObjectNode json =
        Json.object()
            .put("time", time)
            .put("start", start)
            .put("seconds", TRACE_SECONDS)
            .put(
                "since",
                before != null
                    ? before.getValue()
                    : stamps.isEmpty() ? 0 : stamps.firstEntry().getValue());
    annotations.masks.stream()
        .filter(mask -> mask.end() > start && mask.onset() < start + TRACE_SECONDS)
        .map(Results::of)
        .forEach(json.putArray("masks")::add);
    return json;
  }
}
