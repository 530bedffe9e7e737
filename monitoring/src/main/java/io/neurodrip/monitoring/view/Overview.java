package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Status;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The newest take of every recording that the topics tell of. Thread-safe. */
public final class Overview {
  /** How many recordings are kept after their end. The job bounds how many run. */
  private static final int MAX_OVER = 30;

  private static final int MAX_TAKES = 2000;

  /** A recording with no end and no samples for this long is one that no job knows any more. */
  private static final long ABANDONED_MILLIS = 24 * 3_600_000;

  private final Map<String, RecordingView> views = new TreeMap<>();
  private final Map<String, Take> takes = new RecentMap<>(MAX_TAKES);
  private final boolean partial;

  public Overview() {
    this(false);
  }

  /**
   * An overview that is {@code partial} gets only recent results. It hides each recording whose
   * standing alerts are not among them, which would otherwise seem to have none.
   */
  @API(status = API.Status.INTERNAL)
  public Overview(boolean partial) {
    this.partial = partial;
  }

  /** Takes a result, which came at a wall time. */
  public synchronized void add(ResultReader.Result result, long came) {
    RecordingView view = views.get(result.recording());
    long take = result.take();
    // The job names no take when it refuses a start, or has lost a take's state. Such a failure is
    // of the newest take that began before it, and a take's number is the time of its start.
    boolean failsUnnamed =
        take < 0
            && result.topic() == Topic.STATUS
            && Status.from(result.json()).orElse(null) instanceof Status.Failed
            && (view == null || result.timestamp() >= view.take);
    if (failsUnnamed) {
      take = view == null ? take : view.take;
    } else if (take < 0) {
      return;
    }
    if (view == null || take > view.take || (failsUnnamed && view.status.hasEnded())) {
      view = new RecordingView(result.recording(), take, Double.NaN);
      views.put(result.recording(), view);
      forgetOldest(came);
    }
    if (result.topic() == Topic.STATUS && take >= 0) {
      String key = take + " " + result.recording();
      String began =
          result.json().path("began").asText(takes.containsKey(key) ? takes.get(key).began() : "");
      takes.put(key, new Take(result.recording(), take, began));
    }
    if (take == view.take) {
      view.add(result, came);
    }
  }

  private void forgetOldest(long now) {
    long abandoned = now - ABANDONED_MILLIS;
    views.values().stream()
        .filter(one -> one.status.hasEnded() || (one.heard() > 0 && one.heard() < abandoned))
        .sorted(Comparator.comparingLong(RecordingView::heard).reversed())
        .skip(MAX_OVER)
        .toList()
        .forEach(one -> views.remove(one.recording));
  }

  private boolean isShown(RecordingView view) {
    return !partial || !view.evidence.epochs.branch().isEmpty();
  }

  private Stream<RecordingView> shown() {
    return views.values().stream().filter(this::isShown);
  }

  /** Reads something of each recording, the running ones first. */
  public synchronized <T> List<T> each(Function<RecordingView, T> read) {
    return shown().sorted(Comparator.comparing(view -> view.status.hasEnded())).map(read).toList();
  }

  /** Reads something of each running recording. */
  public synchronized <T> List<T> running(Function<RecordingView, T> read) {
    return shown().filter(view -> !view.status.hasEnded()).map(read).toList();
  }

  /** Reads something of one recording, if that is known. */
  public synchronized <T> Optional<T> of(String recording, Function<RecordingView, T> read) {
    return Optional.ofNullable(views.get(recording)).filter(this::isShown).map(read);
  }

  /**
   * Acknowledges those alerts of a recording that are the dashboard's own, and which the job does
   * not know.
   */
  @API(status = API.Status.INTERNAL)
  public synchronized void acknowledge(String recording, String key) {
    Optional.ofNullable(views.get(recording)).ifPresent(view -> view.status.acknowledge(key));
  }

  /**
   * Raises the alert that the records are not being kept, for every recording; empty text clears
   * it.
   */
  @API(status = API.Status.INTERNAL)
  public synchronized void setUnrecorded(String why) {
    views.values().forEach(view -> view.status.setUnrecorded(why, view.time()));
  }

  /** A take that the topics tell of, whether or not it is still shown. */
  @API(status = API.Status.INTERNAL)
  public record Take(String recording, long take, String began) {}

  @API(status = API.Status.INTERNAL)
  public synchronized List<Take> takes() {
    return List.copyOf(takes.values());
  }

  /**
   * Each recording's summary, the priority that must {@code sound}, and the recording that is
   * {@code sounding} it. The sound is high if the service {@code isDown} while a recording runs.
   */
  @API(status = API.Status.INTERNAL)
  public synchronized ObjectNode toJson(long now, boolean isDown) {
    List<ObjectNode> summaries = each(view -> view.summary(now));
    ObjectNode json = Json.object().putNull("sound").putNull("sounding");
    json.putArray("recordings").addAll(summaries);
    for (String priority : List.of("low", "medium", "high")) {
      summaries.stream()
          .filter(one -> priority.equals(one.path("sound").textValue()))
          .findFirst()
          .ifPresent(one -> json.put("sound", priority).set("sounding", one.get("recording")));
    }
    return isDown && !running(view -> view).isEmpty() ? json.put("sound", "high") : json;
  }
}
