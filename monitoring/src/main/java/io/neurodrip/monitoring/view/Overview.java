package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;

/** Every recording that the topics tell of. Thread-safe. */
public final class Overview {
  /** Of those that are over. The job bounds how many run. */
  private static final int MAX_OVER = 300;

  /** A recording with no end and no samples for this long is one that no job knows any more. */
  private static final long ABANDONED_MILLIS = 24 * 3_600_000;

  private final Map<String, RecordingView> views = new TreeMap<>();

  public synchronized void add(ResultReader.Result result, long came) {
    String recording = result.recording();
    long take = result.take();
    boolean refused =
        take < 0
            && result.topic() == Topic.STATUS
            && result.json().path("state").asText().equals("failed");
    RecordingView view = views.get(recording);
    if ((take >= 0 || refused)
        && (view == null || take > view.take || (refused && view.hasEnded()))) {
      view = new RecordingView(recording, view != null && refused ? view.take : take, Double.NaN);
      views.put(recording, view);
      forgetOldest(came);
    }
    if (view != null && (take == view.take || (refused && view.state().equals("starting")))) {
      view.add(result, came);
    }
  }

  private void forgetOldest(long now) {
    views.values().stream()
        .filter(one -> one.hasEnded() || (one.heard > 0 && one.heard < now - ABANDONED_MILLIS))
        .sorted(Comparator.comparingLong((RecordingView one) -> one.heard).reversed())
        .skip(MAX_OVER)
        .toList()
        .forEach(one -> views.remove(one.recording));
  }

  /** Something of each recording, the running ones first. */
  public synchronized <T> List<T> each(Function<RecordingView, T> read) {
    return views.values().stream()
        .sorted(Comparator.comparing(RecordingView::hasEnded))
        .map(read)
        .toList();
  }

  /** Something of each running recording. */
  public synchronized <T> List<T> running(Function<RecordingView, T> read) {
    return views.values().stream().filter(view -> !view.hasEnded()).map(read).toList();
  }

  public synchronized Optional<ObjectNode> of(
      String recording, Function<RecordingView, ObjectNode> read) {
    return Optional.ofNullable(views.get(recording)).map(read);
  }
}
