package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.AlertRecords;
import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.state.StateTransfer;

/** Publishes what happens on the alert board of one branch of the job. */
final class AlertLog {
  final AlertBoard board;
  private final String branch;
  private final Numbering numbering;
  private final Outbox outbox;
  private long records;
  private boolean news;

  AlertLog(String branch, AlertRules rules, Numbering numbering, Outbox outbox) {
    this.branch = branch;
    this.numbering = numbering;
    this.outbox = outbox;
    board = new AlertBoard(rules, this::publish);
  }

  /** A restart repeats the physiological changes exactly; the others depend on the wall clock. */
  private void publish(AlertBoard.Change change, Alert alert) {
    AlertKind kind = alert.subject().kind();
    boolean repeats =
        change != AlertBoard.Change.ACKNOWLEDGED
            && kind != AlertKind.FALLING_BEHIND
            && kind != AlertKind.CLOCK_MISMATCH
            && !((kind == AlertKind.NO_SIGNAL && alert.subject().cause().isEmpty())
                || alert.subject().cause().equals("marks"));
    // The atoms' alerts of these kinds come from another operator, so each needs its own series.
    boolean ofLabel =
        (kind == AlertKind.RESPONSE_LOST || kind == AlertKind.LATENCY_SHIFT)
            && alert.subject().atom() < 0;
    ObjectNode record = AlertRecords.of(change, alert);
    outbox.results.add(
        repeats
            ? numbering.next(
                Topic.ALERTS,
                "alerts-" + kind + (kind == AlertKind.NO_SIGNAL ? "-gap" : ofLabel ? "-label" : ""),
                record)
            : numbering.once(Topic.ALERTS, record));
    records++;
    news = true;
  }

  long records() {
    return records;
  }

  boolean hasNews() {
    return news;
  }

  /** Publishes the standing alerts, with what else the branch has to say. */
  void tell(ObjectNode more, boolean ended) {
    news = false;
    outbox.results.add(
        numbering.once(
            Topic.WATCH, AlertRecords.standing(branch, board.standing(), ended).setAll(more)));
  }

  void transfer(StateTransfer state) {
    board.transfer(state);
    records = state.integer(records);
  }
}
