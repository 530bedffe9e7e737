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
 * @param site where a response has changed: a site of the protocol, or else channels; or empty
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
    String partOf,
    String site) {
  /** An alert with no site. */
  public Alert(
      Subject subject,
      AlertKind.Priority priority,
      double time,
      double raised,
      boolean active,
      boolean acknowledged,
      String message,
      List<String> channels,
      String partOf) {
    this(subject, priority, time, raised, active, acknowledged, message, channels, partOf, "");
  }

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

  /** One that has just been raised, alone. */
  static Alert of(
      Subject subject, AlertKind.Priority priority, double time, String message, List<String> on) {
    return new Alert(subject, priority, time, time, true, false, message, on);
  }

  /** The same alert, raised at a time as part of another or of none. */
  Alert raisedAt(double when, String whole) {
    double rounded = Seconds.rounded(when);
    return new Alert(
        subject, priority, rounded, rounded, true, false, message, channels, whole, site);
  }

  Alert asPartOf(String whole) {
    return new Alert(
        subject, priority, time, raised, active, acknowledged, message, channels, whole, site);
  }

  Alert at(String place) {
    return new Alert(
        subject, priority, time, raised, active, acknowledged, message, channels, partOf, place);
  }

  /** A copy of this alert with the state and message that it has from a time on. */
  Alert changed(double when, boolean isActive, boolean isAcknowledged, String evidence) {
    double at = Seconds.rounded(when);
    return new Alert(
        subject, priority, at, raised, isActive, isAcknowledged, evidence, channels, partOf, site);
  }

  /** When its cause ended; infinite while it is active. */
  double end() {
    return active ? Double.POSITIVE_INFINITY : time;
  }

  static final Alert BLANK =
      of(Subject.of(AlertKind.NO_SIGNAL), AlertKind.Priority.LOW, 0, "", List.of());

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
        state.version() >= 3 ? state.text(partOf) : "",
        state.version() >= 6 ? state.text(site) : "");
  }
}
