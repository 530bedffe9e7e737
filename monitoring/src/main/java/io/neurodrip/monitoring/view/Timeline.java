package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.recording.Mask;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** All of a recording on one time axis: its trends, masks, alerts and notes. Not thread-safe. */
@API(status = API.Status.INTERNAL)
public final class Timeline {
  /** The length of the trace that is shown of a moment, and how much of it precedes the moment. */
  private static final double TRACE_SECONDS = 20;

  private static final double BEFORE_SECONDS = 12;

  private static final int MASK_COLUMNS = 800;
  static final int MAX_DRAWN = 1000;
  private static final double STAMP_SECONDS = 10;
  private static final int MAX_STAMPS = 20_000;

  public final Annotations annotations;
  final TrendHistory trends = new TrendHistory();
  final SiteStacks stacks = new SiteStacks();

  /**
   * For every 10 s of the recording, the wall time of its results, by which its traces are found.
   */
  private final NavigableMap<Double, Long> stamps = new TreeMap<>();

  /** Keeps up to {@code capacity} masks, and as many alerts and notes. */
  public Timeline(int capacity) {
    annotations = new Annotations(capacity);
  }

  /** Notes the wall time at which the broker took a result of some time of the recording. */
  void stamp(double time, long timestamp) {
    stamps.merge(STAMP_SECONDS * Math.floor(time / STAMP_SECONDS), timestamp, Math::min);
    if (stamps.size() > MAX_STAMPS) {
      stamps.pollFirstEntry();
    }
  }

  /** What the page draws, up to the recording's present end. */
  public ObjectNode toJson(double end) {
    ObjectNode json = Json.object().put("end", end);
    trends.write(json);
    stacks.write(json.putArray("stacks"));
    Arrays.stream(maskedShares(end)).forEach(json.putArray("masked")::add);
    ArrayNode alerts = json.putArray("alerts");
    for (Annotations.Episode one : newest(notable().toList())) {
      AlertRecord alert = one.raised();
      ObjectNode item =
          Binding.write(alert).retain("kind", "priority", "message", "side", "label", "site");
      Json.put(item, "end", one.end());
      alerts.add(item.put("onset", alert.time()).put("title", StandingAlerts.title(alert)));
    }
    annotations.notes.write(json, MAX_DRAWN);
    return json;
  }

  private static <T> List<T> newest(List<T> items) {
    return items.subList(Math.max(0, items.size() - MAX_DRAWN), items.size());
  }

  private Stream<Annotations.Episode> notable() {
    return annotations.alerts.stream().filter(one -> one.raised().notable());
  }

  /** The percentage that is masked on all channels, in each of equal parts of the recording. */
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
            notable()
                .map(Annotations.Episode::raised)
                .sorted(Comparator.comparingInt(alert -> -alert.rank()))
                .map(AlertRecord::time),
            annotations.notes.standing().stream().map(Notes.Note::onset))
        .distinct()
        .toList();
  }

  /** The stretch around a time with its masks, for a {@link TraceReader} to add its traces to. */
  public ObjectNode around(double time, double end) {
    double start = Math.max(0, Math.min(time - BEFORE_SECONDS, end - TRACE_SECONDS));
    Map.Entry<Double, Long> before = stamps.floorEntry(start - STAMP_SECONDS);
    before = before == null ? stamps.firstEntry() : before;
    ObjectNode json = Json.object().put("time", time).put("start", start);
    json.put("seconds", TRACE_SECONDS).put("since", before == null ? 0 : before.getValue());
    annotations.masks.stream()
        .filter(mask -> mask.end() > start && mask.onset() < start + TRACE_SECONDS)
        .map(Results::of)
        .forEach(json.putArray("masks")::add);
    return json;
  }
}
