package io.neurodrip.monitoring.view;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import java.util.List;
import java.util.function.Function;

/** Feeds an overview the records that the job would publish of one take, at real speed. */
final class FedTake {
  /** The wall time at which the take starts, which is also its number. */
  static final long START_MILLIS = 1_800_000_000_000L;

  final Overview overview;
  final String recording;

  /** The recording's clock, in seconds. */
  int time;

  /** The lists of the next watch record of the epochs branch. */
  List<ObjectNode> alerts = List.of();

  List<ObjectNode> labels = List.of();

  /** The atoms whose responses the job watches. */
  List<ObjectNode> baselines = List.of();

  FedTake(Overview overview, String recording) {
    this.overview = overview;
    this.recording = recording;
  }

  /** A take that has been coded for a minute, in which the label {@code tone} has responded. */
  static FedTake responding() {
    FedTake take = new FedTake(new Overview(), "or-3");
    take.send(Topic.STATUS, "{'state':'coding'}");
    take.labels = List.of(watched("tone"));
    take.play(60, "tone");
    return take;
  }

  /** Parses JSON that is written with single quotes. */
  static ObjectNode json(String text) {
    return Json.parse(text.replace('\'', '"').getBytes(UTF_8));
  }

  static ObjectNode watched(String label) {
    return json("{'watched':true,'size':1,'p':1e-6,'latency':0.177,'baseline_latency':0.177}")
        .put("label", label)
        .put("stimuli", 60)
        .put("expected_delay", 9);
  }

  static ObjectNode unwatched(String label, int stimuli) {
    return json("{'watched':false,'reason':'too few clean trials so far','latency':null}")
        .put("label", label)
        .put("stimuli", stimuli);
  }

  /** An active alert. The last part of its key is its label, if its kind has one. */
  static ObjectNode alert(String key, String priority) {
    String[] parts = key.split("/", -1);
    ObjectNode alert =
        json("{'state':'raised','acknowledged':false,'time':50,'raised':50}")
            .put("alert", key)
            .put("kind", parts[0])
            .put("priority", priority)
            .put("message", "evidence of " + key)
            .put(
                "class",
                key.matches("(response|latency|rate|suppression).*")
                    ? "physiological"
                    : "technical");
    return parts.length > 1 && !key.matches("(no-signal|bad-channel|rate-change).*")
        ? alert.put("label", parts[parts.length - 1])
        : alert;
  }

  long now() {
    return START_MILLIS + 1000L * time;
  }

  void send(Topic topic, String record) {
    send(topic, json(record));
  }

  void send(Topic topic, ObjectNode record) {
    ObjectNode copy = record.deepCopy().put("recording", recording);
    if (!copy.has("id")) {
      copy.put("id", recording + "/" + START_MILLIS + "/" + topic.label() + "/" + time);
    }
    overview.add(new ResultReader.Result(topic, copy, now()), now());
  }

  /** Each second has its traces, a clean trial of each of some labels, and both watch records. */
  void play(int seconds, String... stimulated) {
    for (int i = 0; i < seconds; i++) {
      time++;
      send(Topic.PREVIEWS, json("{'type':'traces','data':''}").put("onset", time));
      List.of(stimulated).forEach(label -> trial(label, false));
      ObjectNode windows = json("{'branch':'windows','alerts':[],'masked':0.6}").put("time", time);
      windows.putArray("baselines").addAll(baselines);
      send(Topic.WATCH, windows);
      watch();
    }
  }

  void trial(String label, boolean masked) {
    send(
        Topic.RESPONSES,
        Json.object()
            .put("label", label)
            .put("onset", time - 1)
            .put("judged", time)
            .put("masked", masked));
  }

  /** Publishes the standing alerts. */
  void stand(ObjectNode... standing) {
    alerts = List.of(standing);
    watch();
  }

  private void watch() {
    ObjectNode record = json("{'branch':'epochs'}");
    record.putArray("alerts").addAll(alerts);
    labels.forEach(label -> label.put("time", time - 1));
    record.putArray("responses").addAll(labels);
    send(Topic.WATCH, record);
  }

  /** Publishes a fit from a time until now, in which a label drives an atom. */
  void fit(int start, String label) {
    ObjectNode window = json("{'atoms':[{'atom':3,'drivers':[]}]}");
    window
        .put("start", start)
        .put("end", time)
        .put("observed", time - start)
        .withArray("/atoms/0/drivers")
        .add(json("{'driven':true,'alpha':0.9,'latency':0.45,'p':0.0001}").put("label", label));
    send(Topic.INTENSITIES, window);
  }

  /** Reads the view, and gives what a client would receive. */
  JsonNode read(Function<RecordingView, ObjectNode> part) {
    return Json.parse(Json.bytes(overview.of(recording, part).orElseThrow()));
  }

  JsonNode summary() {
    return read(view -> view.summary(now()));
  }

  /** A tile's tone, word and detail in one line. */
  String tile(String name) {
    return Json.list(summary(), "tiles").stream()
        .filter(tile -> tile.path("name").asText().equals(name))
        .map(
            tile ->
                tile.path("tone").asText()
                    + " | "
                    + tile.path("word").asText()
                    + " | "
                    + tile.path("detail").asText())
        .findFirst()
        .orElse("absent");
  }

  /** The keys of the alerts in each row of the page. */
  List<List<String>> rows() {
    return Json.list(summary(), "alert_rows").stream()
        .map(row -> row.valueStream().map(alert -> alert.path("alert").asText()).toList())
        .toList();
  }

  /** The priority that sounds, or "none". */
  String sound() {
    return summary().path("sound").asText("none");
  }
}
