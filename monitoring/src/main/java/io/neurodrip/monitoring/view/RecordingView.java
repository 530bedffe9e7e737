package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.monitoring.text.StatusText;
import io.neurodrip.monitoring.view.internal.Dipoles;
import io.neurodrip.monitoring.view.internal.Timeline;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** All that is shown of one use of a recording's id. Not thread-safe. */
public final class RecordingView {
  private static final int MAX_LOG = 200;
  private static final int MAX_NOTICES = 5;
  private static final int MAX_SELECTIONS = 30;
  private static final int MAX_LIVE_ANNOTATIONS = 20_000;

  /** A channel's mask is news for this long. */
  private static final double RECENT_SECONDS = 4;

  final String recording;
  final long take;
  private final Strip strip;
  private final Timeline timeline;
  private final History trends = new History();
  private final ResponseHistory responses = new ResponseHistory();
  private final LabelViews labels = new LabelViews();
  private final Dipoles dipoles = new Dipoles();
  private final Deque<ObjectNode> log = new ArrayDeque<>();
  private final Deque<ObjectNode> decisions = new ArrayDeque<>();
  private final Deque<ObjectNode> selections = new ArrayDeque<>();
  private final TrainingView training = new TrainingView();
  private final Deque<String> notices = new ArrayDeque<>();
  private final Map<String, ObjectNode> branches = new TreeMap<>();
  private final Map<String, ObjectNode> averages = new TreeMap<>();
  private final Map<String, ObjectNode> channels = new LinkedHashMap<>();
  private ObjectNode status = Json.object().put("state", "starting");
  private ObjectNode dictionary = Json.object();
  private ObjectNode window = Json.object();
  private double time;
  private double delay = Double.NaN;

  /** When samples last showed, in milliseconds of the wall clock. */
  long heard;

  /** Counts the changes to all but the strip and the summary. */
  private long version;

  /** Shows the traces up to a fixed time, or the newest if that is NaN. */
  public RecordingView(String recording, long take, double tracesUntil) {
    this.recording = recording;
    this.take = take;
    strip = new Strip(tracesUntil);
    timeline = new Timeline(Double.isNaN(tracesUntil) ? MAX_LIVE_ANNOTATIONS : Integer.MAX_VALUE);
  }

  /** Takes one of its results, which came at a wall time. */
  public void add(ResultReader.Result result, long came) {
    ObjectNode json = result.json();
    timeline.add(result);
    switch (result.topic()) {
      case PREVIEWS -> addPreview(json, came);
      case ACTIVATIONS -> strip.addMark("activations", json);
      case MASKS -> addMask(json);
      case TRENDS ->
          trends.add(
              json.path("time").asDouble(),
              ResponseHistory.number(json.path("suppression_ratio")),
              ResponseHistory.number(json.path("spectral_edge")));
      case INTENSITIES -> {
        window = json;
        responses.add(json);
        version++;
      }
      case DICTIONARIES -> {
        dictionary = json.deepCopy().without(List.of("npz", "geometry"));
        dipoles.follow(json.deepCopy().without("npz"));
        version++;
      }
      case AVERAGES -> {
        if (averages.size() < Stimuli.MAX_LABELS
            || averages.containsKey(json.path("label").asText())) {
          averages.put(json.path("label").asText(), json.deepCopy().without("others"));
          version++;
        }
      }
      case DECISIONS -> append(decisions, json, MAX_LOG);
      case SELECTIONS -> append(selections, json, MAX_SELECTIONS);
      case TRAINING -> training.add(json);
      case WATCH -> {
        branches.put(json.path("branch").asText().equals("epochs") ? "epochs" : "windows", json);
        if (json.has("responses")) {
          labels.add(json);
          version++;
        }
      }
      case ALERTS -> {
        append(log, json, MAX_LOG);
        version++;
      }
      case NOTES -> version++;
      case STATUS -> addStatus(json);
      default -> {}
    }
    heard = heard == 0 ? came : heard;
  }

  private static <T> void append(Deque<T> items, T item, int most) {
    items.add(item);
    if (items.size() > most) {
      items.remove();
    }
  }

  private void addPreview(ObjectNode json, long came) {
    if (json.path("type").asText().equals("stimulus")) {
      strip.addMark("stimuli", json);
      return;
    }
    strip.addTraces(json);
    time = json.path("onset").asDouble();
    heard = came;
    if (json.path("appended").asLong() > 0) {
      double latest = (double) Math.max(0, came - json.path("appended").asLong()) / 1000;
      delay = Double.isNaN(delay) ? latest : (delay + latest) / 2;
    }
  }

  private void addMask(ObjectNode mask) {
    strip.addMark("masks", mask);
    double duration = mask.path("duration").asDouble();
    for (JsonNode name : mask.path("channels")) {
      if (channels.size() < Layout.MAX_CHANNELS || channels.containsKey(name.asText())) {
        ObjectNode channel =
            channels.computeIfAbsent(name.asText(), key -> Json.object().put("name", key));
        channel
            .put("seconds", channel.path("seconds").asDouble() + duration)
            .put("until", mask.path("onset").asDouble() + duration)
            .put("reason", mask.path("reason").asText());
      }
    }
  }

  private void addStatus(ObjectNode json) {
    Status next = Status.from(json).orElse(null);
    if (next instanceof Status.Notice || next instanceof Status.Refused) {
      append(notices, StatusText.of(next), MAX_NOTICES);
    } else if (next != null && !(next instanceof Status.Published) && !hasEnded()) {
      status = json.deepCopy().put("text", StatusText.of(next));
      time = Math.max(time, json.path("duration").asDouble());
    }
  }

  public String state() {
    return status.path("state").asText();
  }

  boolean hasEnded() {
    return state().equals("finished") || state().equals("failed");
  }

  /** The standing alerts, as the job last told them. */
  public List<JsonNode> alerts() {
    return branches.values().stream()
        .flatMap(branch -> branch.path("alerts").valueStream())
        .toList();
  }

  /** The masked share of the last window; NaN before there is one. */
  public double masked() {
    return Math.max(
        0,
        1
            - window.path("observed").asDouble()
                / (window.path("end").asDouble() - window.path("start").asDouble()));
  }

  /** Its whole course. That class is not API. */
  public Timeline timeline() {
    return timeline;
  }

  /** What the list of all recordings needs. */
  public ObjectNode summary(long now) {
    ObjectNode json =
        Json.object()
            .put("recording", recording)
            .put("take", take)
            .put("state", state())
            .put("text", status.path("text").asText("starting"))
            .put("progress", status.path("progress").asDouble())
            .put("time", time)
            .put("age", (double) (now - heard) / 1000)
            .put("version", version);
    Json.put(json, "delay", delay);
    Json.put(json, "masked", masked());
    json.putArray("alerts").addAll(alerts());
    return json;
  }

  /** What changes several times a second. Traces up to a time are left out. */
  public ObjectNode live(double after) {
    ObjectNode json = strip.toJson(after).put("take", take);
    json.set("watch", branches.getOrDefault("windows", Json.object()));
    json.putArray("eeg_watched")
        .addAll(Json.list(branches.getOrDefault("epochs", Json.object()), "eeg_watched"));
    ArrayNode quality = json.putArray("channels");
    channels
        .values()
        .forEach(
            channel ->
                quality.add(
                    channel
                        .deepCopy()
                        .put("now", channel.path("until").asDouble() > time - RECENT_SECONDS)));
    notices.forEach(json.putArray("notices")::add);
    json.putArray("selections").addAll(selections);
    json.set("training", training.toJson());
    decisions.stream()
        .skip(Math.max(0, decisions.size() - 60))
        .forEach(json.putArray("decisions")::add);
    return json;
  }

  /** The record of the last decoder that was trained on it, or an empty one. */
  public ObjectNode trainedDecoder() {
    return training.decoder();
  }

  /** The fits and their past. */
  public ObjectNode detail() {
    ObjectNode json = Json.object().put("take", take).put("version", version);
    json.set("dictionary", dictionary);
    json.set("window", window);
    json.set("labels", labels.toJson());
    json.set("dipoles", dipoles.toJson(json.path("labels")));
    json.putArray("log").addAll(log);
    json.putArray("averages").addAll(averages.values());
    responses.write(json.putArray("responses"));
    trends.write(json.putArray("trends"));
    return json;
  }
}
