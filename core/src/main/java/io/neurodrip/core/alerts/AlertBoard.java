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
    Alert alert = standing.get(subject.key());
    return alert != null && alert.active();
  }

  public void raise(Subject subject, double time, String message) {
    raise(subject, time, message, List.of());
  }

  public void raise(Subject subject, double time, String message, List<String> channels) {
    if (rules.isOn(subject.kind()) && !isActive(subject)) {
      double rounded = Seconds.rounded(time);
      post(
          Change.RAISED,
          new Alert(
              subject,
              rules.priority(subject.kind()),
              rounded,
              rounded,
              true,
              false,
              message,
              channels));
    }
  }

  public void clear(Subject subject, double time, String message) {
    Alert alert = standing.get(subject.key());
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
              alert.channels()));
    }
  }

  /** Clears every alert of some kinds. */
  public void clear(Set<AlertKind> kinds, double time, String message) {
    standing().stream()
        .map(Alert::subject)
        .filter(subject -> kinds.contains(subject.kind()))
        .forEach(subject -> clear(subject, time, message));
  }

  /** Acknowledges the alert of a key, those of a kind, or all if the key is empty. */
  public void acknowledge(String key, double time) {
    for (Alert alert : standing()) {
      if (!alert.acknowledged()
          && (key.isEmpty()
              || key.equals(alert.subject().key())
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
                alert.channels()));
      }
    }
  }

  private void post(Change change, Alert alert) {
    if (alert.active() || (alert.priority() == AlertKind.Priority.HIGH && !alert.acknowledged())) {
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
  }
}
