package io.neurodrip.core.alerts;

import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;

/**
 * A recording's standing alerts. Each is raised once, and a high one stays until it is
 * acknowledged.
 */
public final class AlertBoard {
  /** What has happened to an alert. */
  public enum Change {
    RAISED,
    CLEARED,
    ACKNOWLEDGED
  }

  public final AlertRules rules;
  private final BiConsumer<Change, Alert> out;
  private final Map<String, Alert> standing = new TreeMap<>();
  private final Parts parts = new Parts();
  final Episodes episodes = new Episodes(this);

  public AlertBoard(AlertRules rules, BiConsumer<Change, Alert> out) {
    this.rules = rules;
    this.out = out;
  }

  /** Formats a message, with a decimal point in every locale. */
  @SuppressWarnings("AnnotateFormatMethod") // That would put Error Prone on the class path.
  public static String say(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }

  public boolean isActive(Subject subject) {
    Alert alert = standing.isEmpty() ? null : standing.get(subject.key());
    return (alert != null && alert.active()) || parts.isWaiting(subject);
  }

  public void raise(Subject subject, double time, String message) {
    raise(subject, time, message, List.of());
  }

  public void raise(Subject subject, double time, String message, List<String> channels) {
    if (rules.isOn(subject.kind()) && !isActive(subject)) {
      double rounded = Seconds.rounded(time);
      Alert alert =
          new Alert(
              subject,
              rules.priority(subject.kind()),
              rounded,
              rounded,
              true,
              false,
              message,
              channels);
      if (!parts.holdsBack(alert)) {
        release(alert, rounded);
      }
    }
  }

  /** Raises an alert of some channels, as part of the one of a key, or of none if that is empty. */
  void raise(Subject subject, double time, String message, List<String> channels, String whole) {
    raise(subject, time, message, channels, whole, subject.kind().usualPriority);
  }

  /** Raises an alert that tells the same story as the one of a key, or as none if that is empty. */
  public void raiseAsPartOf(String whole, Subject subject, double time, String message) {
    raise(subject, time, message, whole, subject.kind().usualPriority);
  }

  /** The same for an alert whose priority, unless the user has set it, is not that of its kind. */
  public void raise(
      Subject subject, double time, String message, String whole, AlertKind.Priority usual) {
    raise(subject, time, message, List.of(), whole, usual);
  }

  private void raise(
      Subject subject,
      double time,
      String message,
      List<String> channels,
      String whole,
      AlertKind.Priority usual) {
    if (rules.isOn(subject.kind()) && !isActive(subject)) {
      post(
          Change.RAISED,
          new Alert(
                  subject,
                  rules.priority(subject.kind(), usual),
                  0,
                  0,
                  true,
                  false,
                  message,
                  channels)
              .raisedAt(time, whole));
    }
  }

  /**
   * Raises an alert of a response that is locked in phase. The label's own atom sees such a
   * response far better, so where that has a baseline, the alert is only ever part of the label's.
   */
  void raiseLocked(Subject subject, double time, String message) {
    if (!rules.isOn(subject.kind())
        || isActive(subject)
        || !parts.leavesToLabel(
            new Alert(
                subject,
                rules.priority(subject.kind()),
                time,
                time,
                true,
                false,
                message,
                List.of()))) {
      raise(subject, time, message);
    }
  }

  private void release(Alert alert, double time) {
    post(Change.RAISED, alert.raisedAt(time, parts.wholeOf(alert.subject())));
  }

  /**
   * Takes, in order of time, how a label's own response stands: the key of its alert or none,
   * whether a change is suspected, and whether it has a baseline. The alerts of the label's atoms
   * and average become part of that alert.
   */
  public void follow(
      double time, String label, String alert, boolean inDoubt, boolean hasBaseline) {
    parts.follow(time, label, alert, inDoubt, hasBaseline);
  }

  /** Raises an active part again as an alert of its own, if the one that it was part of is over. */
  public void raiseIfLeftAlone(Subject subject, double time) {
    Alert alert = standing.get(subject.key());
    if (alert != null
        && alert.active()
        && !alert.partOf().isEmpty()
        && standing().stream()
            .noneMatch(other -> other.active() && other.subject().key().equals(alert.partOf()))) {
      post(Change.RAISED, alert.raisedAt(time, ""));
    }
  }

  private void detachParts(String label, double time) {
    standing().stream()
        .map(Alert::subject)
        .filter(subject -> subject.label().equals(label) && parts.canStandAlone(subject))
        .forEach(subject -> raiseIfLeftAlone(subject, time));
  }

  /** Says how far the time of the atoms' and averages' alerts has come. */
  public void advance(double time) {
    parts.advance(time, this::release, this::detachParts);
    standing.replaceAll(
        (key, alert) ->
            alert.active() && !parts.wholeOf(alert.subject()).isEmpty()
                ? alert.asPartOf(parts.wholeOf(alert.subject()))
                : alert);
  }

  /** Raises what has been held back, as the recording ends. */
  public void finish(double end) {
    advance(end);
    parts.finish(end, this::release);
  }

  public void clear(Subject subject, double time, String message) {
    parts.drop(subject::equals);
    Alert alert = standing.isEmpty() ? null : standing.get(subject.key());
    if (alert != null && alert.active()) {
      post(
          Change.CLEARED,
          new Alert(
              subject,
              alert.priority(),
              Seconds.rounded(time),
              alert.raised(),
              false,
              alert.acknowledged(),
              message,
              alert.channels(),
              alert.partOf()));
    }
  }

  /** Clears every alert of some kinds. */
  public void clear(Set<AlertKind> kinds, double time, String message) {
    parts.drop(subject -> kinds.contains(subject.kind()));
    standing().stream()
        .map(Alert::subject)
        .filter(subject -> kinds.contains(subject.kind()))
        .forEach(subject -> clear(subject, time, message));
  }

  /**
   * Acknowledges the alert of a key with its parts, those of a kind, or all if the key is empty.
   */
  public void acknowledge(String key, double time) {
    for (Alert alert : standing()) {
      if (!alert.acknowledged()
          && (key.isEmpty()
              || key.equals(alert.subject().key())
              || key.equals(alert.partOf())
              || key.equals(alert.subject().kind().toString()))) {
        post(
            Change.ACKNOWLEDGED,
            new Alert(
                alert.subject(),
                alert.priority(),
                Seconds.rounded(time),
                alert.raised(),
                alert.active(),
                true,
                alert.message(),
                alert.channels(),
                alert.partOf()));
      }
    }
  }

  private void post(Change change, Alert alert) {
    if (alert.active()
        || (alert.priority() == AlertKind.Priority.HIGH
            && !alert.acknowledged()
            && alert.partOf().isEmpty())) {
      standing.put(alert.subject().key(), alert);
    } else {
      standing.remove(alert.subject().key());
    }
    out.accept(change, alert);
  }

  public List<Alert> standing() {
    return List.copyOf(standing.values());
  }

  public void transfer(StateTransfer state) {
    state.entries(standing, () -> Alert.BLANK, alert -> alert.transfer(state));
    if (state.version() >= 3) {
      parts.transfer(state);
      episodes.transfer(state);
    }
  }
}
