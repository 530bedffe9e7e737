package io.neurodrip.jobs.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.AlertRecords;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Publishes a take's results and alerts, under ids that count up and so are the same after a
 * restart.
 */
@API(status = API.Status.INTERNAL)
public final class ResultWriter {
  /** The series whose count is where every other begins. */
  private static final String ORIGIN = "origin";

  public final AlertBoard alerts;
  final Consumer<Outgoing> out;
  final String recording;
  private final long take;
  private final Map<String, Long> counts = new TreeMap<>();
  private final Map<String, Long> unsaved = new HashMap<>();
  private final String life = UUID.randomUUID().toString().substring(0, 8);
  private long alertRecords;

  boolean hasNews;

  public ResultWriter(String recording, Take take, AlertRules rules, Consumer<Outgoing> out) {
    this.recording = recording;
    this.take = take.offset();
    this.out = out;
    alerts = new AlertBoard(rules, this::alert);
  }

  public void publish(Topic topic, ObjectNode result) {
    publish(topic, topic.label(), result);
  }

  /** Results of one topic that come in no fixed order need a series each. */
  public void publish(Topic topic, String series, ObjectNode result) {
    send(
        topic,
        series,
        counts.getOrDefault(ORIGIN, 0L) + counts.merge(series, 1L, Long::sum) - 1,
        result);
  }

  /** For a result that a restart would not repeat, and whose id must so never be used again. */
  public void publishOnce(Topic topic, ObjectNode result) {
    String series = topic.label() + "-" + life;
    send(topic, series, unsaved.merge(series, 1L, Long::sum) - 1, result);
  }

  public void notice(String series, String message) {
    publish(Topic.STATUS, series, new Status.Notice(message).toJson());
  }

  private void send(Topic topic, String series, long number, ObjectNode result) {
    out.accept(
        InputRecords.result(
            topic, recording + "/" + take + "/" + series + "/" + number, recording, result));
  }

  /**
   * Where the counts were lost, numbering from the wall clock keeps readers from taking new results
   * for repeats.
   */
  public void numberFrom(WallTime time) {
    counts.put(ORIGIN, time.now());
  }

  private void alert(AlertBoard.Change change, Alert alert) {
    AlertKind kind = alert.subject().kind();
    String cause = alert.subject().cause();
    // A restart repeats exactly those that depend on the recording alone.
    boolean repeats =
        switch (kind) {
          case FALLING_BEHIND, CLOCK_MISMATCH, ANALYSIS_FAILED, CHECKPOINT_FAILED -> false;
          case NO_SIGNAL -> !cause.isEmpty();
          default -> !cause.equals("marks");
        };

    if (repeats && change != AlertBoard.Change.ACKNOWLEDGED) {
      // An acknowledgement may hold a part back in one run and not in its repeat. Numbers that
      // follow the time keep the later alerts' ids the same, so no reader drops one as a repeat.
      String series = "alerts-" + alert.subject().source();
      counts.merge(series, (long) (1000 * alert.time()), Math::max);
      publish(Topic.ALERTS, series, AlertRecords.of(change, alert));
    } else {
      publishOnce(Topic.ALERTS, AlertRecords.of(change, alert));
    }
    alertRecords++;
    hasNews = true;
  }

  /** Whether an alert has changed since the standing ones were last published. */
  public boolean hasNews() {
    return hasNews;
  }

  public long count(Topic topic) {
    return topic == Topic.ALERTS ? alertRecords : counts.getOrDefault(topic.label(), 0L);
  }

  public void transferCounts(StateTransfer state) {
    state.entries(counts, () -> 0L, state::integer);
  }

  public void transferAlerts(StateTransfer state) {
    alerts.transfer(state);
    alertRecords = state.integer(alertRecords);
  }
}
