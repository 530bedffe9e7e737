package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.monitoring.text.StatusText;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * What the job does with a take, from the topic {@code status}. Its times are in milliseconds of
 * the wall clock, by which records of different topics can be compared in whatever order they are
 * read.
 *
 * <p>A failure need not end a take: the responses are still watched when the coding has given up.
 * The job may have lost the take's alerts with its state, so the failure is an alert of the
 * dashboard's own.
 */
final class TakeStatus {
  /** The key and kind of a failure's alert. */
  static final String FAILED = "failed";

  private static final String NOT_RECORDED = "not-recorded";
  private static final int MAX_NOTICES = 5;

  /** Results that were under way may follow a failure by this long. */
  private static final long STRAGGLER_MILLIS = 5000;

  final Deque<String> notices = new ArrayDeque<>();
  double progress;

  /** When samples last showed, or 0 if none has. */
  long heard;

  /** When the last window was fitted. */
  long fitted;

  private String state = "starting";
  private String text = state;
  private String failure = "";
  private long failedAt;
  private double failedOnset;
  private boolean acknowledged;
  private String unrecorded = "";
  private double unrecordedOnset;
  private boolean isUnrecordedSeen;

  /** The job begins again after a fault of its own, but not after one of the recording. */
  private boolean mayRecover;

  /** Takes a record that was published at a wall time, and at an onset of the recording. */
  void add(Status status, JsonNode record, long published, double onset) {
    if (status instanceof Status.Failed failed) {
      mayRecover = failed.fault();
      failure = StatusText.of(status);
      failedAt = published;
      failedOnset = onset;
      acknowledged = false;
    }
    if (status instanceof Status.Notice
        || status instanceof Status.Refused
        || status instanceof Status.Failed) {
      RecordingView.append(notices, StatusText.of(status), MAX_NOTICES);
    } else if (!(status instanceof Status.Published) && !state.equals("finished")) {
      state = record.path("state").asText();
      text = StatusText.of(status);
      progress = status instanceof Status.Calibrating step ? step.progress() : 0;
    }
  }

  /** An empty key stands for all. */
  void acknowledge(String key) {
    acknowledged |= key.isEmpty() || key.equals(FAILED);
    isUnrecordedSeen |= !unrecorded.isEmpty() && (key.isEmpty() || key.equals(NOT_RECORDED));
  }

  /** Whether it has failed, and no fit since has shown that the job has recovered. */
  boolean hasFailed() {
    return !failure.isEmpty() && !(mayRecover && fitted >= failedAt + STRAGGLER_MILLIS);
  }

  /**
   * A failed take is over if it never began, or if it has gone silent and someone has seen that.
   */
  boolean hasEnded() {
    return state.equals("finished")
        || (hasFailed() && (heard == 0 || (acknowledged && heard < failedAt + STRAGGLER_MILLIS)));
  }

  boolean isCalibrating() {
    return !hasFailed() && state.matches("starting|collecting|learning");
  }

  String state() {
    return hasFailed() ? FAILED : state;
  }

  String text() {
    return hasFailed() ? failure : text;
  }

  /** Its state in a word for the list of recordings. */
  String word() {
    return isCalibrating()
        ? "calibrating"
        : state().replace("coding", "running").replace("finished", "ended");
  }

  /** The dashboard's own alerts: of its failure, and of a record that is not being kept. */
  List<AlertRecord> alerts() {
    return Stream.concat(
            hasFailed()
                ? Stream.of(alert(FAILED, "high", failure, failedOnset, acknowledged))
                : Stream.empty(),
            unrecorded.isEmpty() || hasEnded()
                ? Stream.empty()
                : Stream.of(
                    alert(NOT_RECORDED, "medium", unrecorded, unrecordedOnset, isUnrecordedSeen)))
        .toList();
  }

  private static AlertRecord alert(
      String kind, String priority, String message, double onset, boolean isSeen) {
    ObjectNode alert =
        Json.object()
            .put("alert", kind)
            .put("kind", kind)
            .put("priority", priority)
            .put("state", "raised");
    return Binding.read(
        alert
            .put("raised", onset)
            .put("time", onset)
            .put("acknowledged", isSeen)
            .put("message", message),
        AlertRecord.class);
  }

  /** Takes why its record is not being kept at an onset, or empty text if it is. */
  void setUnrecorded(String why, double onset) {
    unrecordedOnset = unrecorded.isEmpty() ? onset : unrecordedOnset;
    isUnrecordedSeen &= !why.isEmpty();
    unrecorded = why;
  }
}
