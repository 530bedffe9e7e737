package io.neurodrip.core.alerts;

import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;

/**
 * An alert as it stands.
 *
 * @param time of its last change, on the recording's clock
 * @param raised the time at which it was raised
 * @param active whether its cause is still there
 * @param message its evidence in a sentence
 * @param partOf the key of the alert that tells the same story, or empty
 */
public record Alert(
    Subject subject,
    AlertKind.Priority priority,
    double time,
    double raised,
    boolean active,
    boolean acknowledged,
    String message,
    List<String> channels,
    String partOf) {

  /** An alert that is part of no other. */
  public Alert(
      Subject subject,
      AlertKind.Priority priority,
      double time,
      double raised,
      boolean active,
      boolean acknowledged,
      String message,
      List<String> channels) {
    this(subject, priority, time, raised, active, acknowledged, message, channels, "");
  }

  /** The same alert, raised at a time as part of another or of none. */
  Alert raisedAt(double when, String whole) {
    double rounded = Seconds.rounded(when);
    return new Alert(subject, priority, rounded, rounded, true, false, message, channels, whole);
  }

  Alert asPartOf(String whole) {
    return new Alert(
        subject, priority, time, raised, active, acknowledged, message, channels, whole);
  }

  static final Alert BLANK =
      new Alert(
          Subject.of(AlertKind.NO_SIGNAL),
          AlertKind.Priority.LOW,
          0,
          0,
          false,
          false,
          "",
          List.of());

  Alert transfer(StateTransfer state) {
    return new Alert(
        new Subject(
            state.constant(subject.kind()),
            state.integer(subject.atom()),
            state.text(subject.label()),
            state.text(subject.cause())),
        state.constant(priority),
        state.real(time),
        state.real(raised),
        state.flag(active),
        state.flag(acknowledged),
        state.text(message),
        state.texts(channels),
        state.version() >= 3 ? state.text(partOf) : "");
  }
}
