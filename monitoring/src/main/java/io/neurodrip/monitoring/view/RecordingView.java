package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.FitRecord;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.NoteRecord;
import io.neurodrip.connectors.wire.ResponseRecords;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.TakeSetup;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * All that is shown of one take, which is one use of a recording's id. Each result is read into a
 * type here, and its JSON is kept only where the page draws it. Not thread-safe.
 */
public final class RecordingView {
  private static final int MAX_LOG = 200;
  private static final int MAX_DECISIONS = 60;
  private static final int MAX_SELECTIONS = 30;
  private static final int MAX_LIVE_ANNOTATIONS = 20_000;

  private static final Set<String> LEAD_FAULTS =
      Set.of(MaskReason.SATURATED.label(), MaskReason.FLAT.label());

  /** A channel counts as masked now until this long after its last mask. */
  private static final double RECENT_SECONDS = 4;

  /** With no samples for this long, nothing that is shown of a running recording is current. */
  private static final long STALE_MILLIS = 2000;

  /** How long a channel has been masked in all, and the end and reason of its last mask. */
  private record MaskedChannel(String name, double seconds, double until, String reason) {}

  /** Traces or a stimulus. The broker took the traces' newest block at {@code appended}. */
  private record Preview(String type, double onset, long appended) {}

  final String recording;
  final long take;
  final TakeStatus status = new TakeStatus();
  final Evidence evidence = new Evidence();
  private final Strip strip;
  private final Timeline timeline;
  private final History trends = new History();
  private final ResponseHistory responses = new ResponseHistory();
  private final Dipoles dipoles = new Dipoles();
  private final TrainingView training = new TrainingView();
  private final Deque<ObjectNode> log = new ArrayDeque<>();
  private final Deque<AlertRecord> logged = new ArrayDeque<>();
  private final Deque<ObjectNode> decisions = new ArrayDeque<>();
  private final Deque<ObjectNode> selections = new ArrayDeque<>();
  private final Map<String, ObjectNode> branches = new TreeMap<>();
  private final Map<String, ObjectNode> averages = new RecentMap<>(Stimuli.MAX_LABELS);
  private final Map<String, MaskedChannel> channels = new RecentMap<>(Layout.MAX_CHANNELS);

  /**
   * By reason, the seconds in which most channels were faulty at once, so that no mask names them.
   */
  private final Map<String, Double> allFaulty = new TreeMap<>();

  private ObjectNode dictionary = Json.object();
  private ObjectNode window = Json.object();

  /** The electrodes with their places, and the newest check of them. */
  private JsonNode cap = NullNode.instance;

  private JsonNode electrodes = NullNode.instance;

  /** That of its first sample; empty if it is not known. */
  String timeOfDay = "";

  private boolean hasTraces;
  private double delay = Double.NaN;

  /** The wall time of its first result. */
  private long began;

  /** Counts the changes to the detail, so that the page knows when to ask for it. */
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
    began = began == 0 ? came : began;
    switch (result.topic()) {
      case PREVIEWS -> addPreview(result, came);
      case ACTIVATIONS -> strip.addMark("activations", json);
      case RESPONSES -> evidence.labels.add(ResponseRecords.trial(json));
      case MASKS -> addMask(json);
      case TRENDS -> {
        Evidence.Trend trend = Binding.read(json, Evidence.Trend.class);
        evidence.trend = trend;
        trends.add(trend.time(), trend.suppressionRatio(), trend.spectralEdge());
        timeline.trends.add(json);
        timeline.stamp(trend.time(), result.timestamp());
        addSignal(trend.time(), came);
      }
      case INTENSITIES -> {
        window = json;
        evidence.fit = Binding.read(json, FitRecord.class);
        responses.add(evidence.fit);
        status.fitted = result.timestamp();
        addSignal(evidence.fit.end(), came);
        version++;
      }
      case DICTIONARIES -> {
        dictionary = json.deepCopy().without(List.of("npz", "geometry"));
        dipoles.follow(json.deepCopy().without("npz"));
        version++;
      }
      case AVERAGES -> {
        Evidence.Average average = Binding.read(json, Evidence.Average.class);
        evidence.averages.put(average.label(), average);
        averages.put(average.label(), json.deepCopy().without("others"));
        version++;
      }
      case DECISIONS -> append(decisions, json, MAX_DECISIONS);
      case SELECTIONS -> append(selections, json, MAX_SELECTIONS);
      case TRAINING -> training.add(json);
      case WATCH -> addWatch(Binding.read(json, WatchRecord.class), json);
      case ALERTS -> {
        AlertRecord alert = Binding.read(json, AlertRecord.class);
        append(log, json, MAX_LOG);
        append(logged, alert, MAX_LOG);
        timeline.annotations.addAlert(alert);
        reach(alert.time());
        version++;
      }
      case NOTES -> {
        timeline.annotations.notes.add(Binding.read(json, NoteRecord.class));
        version++;
      }
      case METERS -> electrodes = json.has("electrodes") ? json.path("electrodes") : electrodes;
      case STATUS -> {
        Status.from(json).ifPresent(next -> addStatus(next, result));
        TakeSetup.from(json)
            .ifPresent(
                begun -> {
                  timeOfDay = begun.began();
                  cap = json.path("electrodes");
                  timeline.annotations.countFrom(timeOfDay, 0);
                  version++;
                });
      }
      default -> {}
    }
  }

  static <T> void append(Deque<T> items, T item, int most) {
    items.add(item);
    if (items.size() > most) {
      items.remove();
    }
  }

  /** The take has come at least this far. */
  @API(status = API.Status.INTERNAL)
  public void reach(double time) {
    evidence.time = time > evidence.time ? time : evidence.time;
  }

  /** Old traces are not read, so other results must tell how far a stopped recording came. */
  private void addSignal(double time, long came) {
    reach(time);
    status.heard = hasTraces ? status.heard : Math.max(status.heard, came);
  }

  private void addPreview(ResultReader.Result result, long came) {
    Preview preview = Binding.read(result.json(), Preview.class);
    if (preview.type().equals("stimulus")) {
      strip.addMark("stimuli", result.json());
      return;
    }
    strip.addTraces(result.json());
    timeline.stamp(preview.onset(), result.timestamp());
    hasTraces = true;
    // A job that resumes from an older state goes back in time, so the traces' own time holds.
    evidence.time = Math.max(preview.onset(), status.hasEnded() ? evidence.time : 0);
    status.heard = came;
    if (preview.appended() > 0) {
      double latest = (double) Math.max(0, came - preview.appended()) / 1000;
      delay = Double.isNaN(delay) ? latest : (delay + latest) / 2;
    }
  }

  private void addMask(ObjectNode json) {
    Mask mask = Results.mask(json);
    strip.addMark("masks", json);
    timeline.annotations.addMask(mask);
    reach(mask.end());
    evidence.mask = mask.coversAllChannels() ? mask : evidence.mask;
    if (mask.coversAllChannels() && LEAD_FAULTS.contains(mask.reason())) {
      allFaulty.merge(mask.reason(), mask.duration(), Double::sum);
    }
    for (String name : mask.channels()) {
      MaskedChannel before = channels.get(name);
      double seconds = mask.duration() + (before == null ? 0 : before.seconds());
      channels.put(name, new MaskedChannel(name, seconds, mask.end(), mask.reason()));
    }
  }

  private void addWatch(WatchRecord watch, ObjectNode json) {
    boolean ofEpochs = watch.branch().equals("epochs");
    branches.put(ofEpochs ? "epochs" : "windows", json);
    evidence.epochs = ofEpochs ? watch : evidence.epochs;
    evidence.windows = ofEpochs ? evidence.windows : watch;
    version += ofEpochs && evidence.answers.add(json) ? 1 : 0;
    if (json.has("responses")) {
      evidence.labels.add(watch.responses(), json);
      timeline.stacks.add(watch.responses());
      version++;
    }
  }

  private void addStatus(Status next, ResultReader.Result result) {
    status.add(next, result.json(), result.timestamp(), evidence.time);
    reach(next instanceof Status.Finished last ? last.duration() : 0);
  }

  /** Which use of the recording's id it is. */
  @API(status = API.Status.INTERNAL)
  public long take() {
    return take;
  }

  public String state() {
    return status.state();
  }

  /** The wall time at which samples last showed, or else that of its first result. */
  long heard() {
    return status.heard > 0 ? status.heard : began;
  }

  /** How far it has come, in seconds of its own clock. */
  @API(status = API.Status.INTERNAL)
  public double time() {
    return evidence.time;
  }

  /** The standing alerts, as the job last told them. */
  public List<JsonNode> alerts() {
    return branches.values().stream()
        .flatMap(branch -> branch.path("alerts").valueStream())
        .toList();
  }

  /** The standing alerts of both branches of the job, and the take's failure if it has one. */
  @API(status = API.Status.INTERNAL)
  public List<AlertRecord> standing() {
    return Stream.of(evidence.epochs.alerts(), evidence.windows.alerts(), status.alerts())
        .flatMap(List::stream)
        .toList();
  }

  /** The masked share of the last window; NaN before there is one. */
  public double masked() {
    return evidence.maskedShare();
  }

  /** The whole recording on one time axis. The class {@link Timeline} is not API. */
  public Timeline timeline() {
    return timeline;
  }

  /** Its state, tiles and standing alerts at a wall time. */
  public ObjectNode summary(long now) {
    boolean stale = !status.hasEnded() && now - heard() > STALE_MILLIS;
    ObjectNode json =
        Json.object()
            .put("recording", recording)
            .put("take", take)
            .put("state", state())
            .put("text", status.text())
            .put("progress", status.progress)
            .put("time", time())
            .put("began", timeOfDay.isEmpty() ? null : timeOfDay)
            .put("age", (double) (now - heard()) / 1000)
            .put("stale", stale)
            .put("ended", status.hasEnded())
            .put("version", version);
    Json.put(json, "delay", delay);
    Json.put(json, "masked", masked());
    json.putArray("alerts").addAll(alerts());
    StandingAlerts alerts = new StandingAlerts(standing());
    new Tiles(status, evidence, alerts, stale).write(json.putArray("tiles"));
    alerts.writeBadges(json.putArray("badges"));
    // An ended recording has no rows, and no sound.
    StandingAlerts shown = status.hasEnded() ? new StandingAlerts(List.of()) : alerts;
    shown.writeRows(json.putArray("alert_rows"));
    ObjectNode headline = json.putObject("headline");
    headline.put("tone", stale || status.hasFailed() ? "high" : "plain");
    headline.put("text", stale ? "!!! No data" : status.word());
    shown
        .heads()
        .findFirst()
        .filter(worst -> !stale || (worst.active() && worst.priority().equals("high")))
        .ifPresent(
            one -> headline.put("tone", one.priority()).put("text", StandingAlerts.heading(one)));
    return json.put("sound", shown.sound());
  }

  /** What changes several times a second. Traces up to a time are left out. */
  public ObjectNode live(double after) {
    ObjectNode json = strip.toJson(after).put("take", take);
    json.set("watch", branches.getOrDefault("windows", Json.object()));
    evidence.epochs.eegWatched().forEach(json.putArray("eeg_watched")::add);
    ArrayNode quality = json.putArray("channels");
    for (MaskedChannel one : new TreeMap<>(channels).values()) {
      quality.add(Binding.write(one).put("now", one.until() > time() - RECENT_SECONDS));
    }
    allFaulty.forEach(json.putObject("all_faulty")::put);
    json.set("electrodes", electrodes);
    json.putObject("switches")
        .<ObjectNode>setAll(branches.getOrDefault("epochs", Json.object()))
        .retain("channels_off", "labels_off", "rules");
    status.notices.forEach(json.putArray("notices")::add);
    json.putArray("selections").addAll(selections);
    json.putArray("decisions").addAll(decisions);
    return json.set("training", training.toJson());
  }

  /** The record of the last decoder that was trained on it, or an empty one. */
  public ObjectNode trainedDecoder() {
    return training.decoder();
  }

  /** The lists of rhythms, contrasts and covariates over the whole recording so far. */
  @API(status = API.Status.INTERNAL)
  public JsonNode answers() {
    return evidence.answers.whole();
  }

  /** The fits and their past. */
  public ObjectNode detail() {
    return detail(window);
  }

  /** The same with an intensities record in place of the last window's. */
  @API(status = API.Status.INTERNAL)
  public ObjectNode detail(ObjectNode fit) {
    ObjectNode json = Json.object().put("take", take).put("version", version);
    json.set("dictionary", dictionary);
    json.set("electrodes", cap);
    json.set("window", fit);
    json.set("answers", evidence.answers.toJson(fit));
    json.set("labels", evidence.labels.toJson());
    json.set("dipoles", dipoles.toJson(evidence.labels.present, json.path("labels")));
    json.putArray("log").addAll(log);
    StandingAlerts.writeLog(logged, json.putArray("log_rows"));
    json.putArray("averages").addAll(new TreeMap<>(averages).values());
    responses.write(json.putArray("responses"));
    trends.write(json, "trends");
    return json;
  }
}
