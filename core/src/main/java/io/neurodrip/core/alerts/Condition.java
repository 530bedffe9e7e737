package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import java.util.List;

/**
 * A change or a blindness that a detector has reported and not yet ended. It may have no alert yet.
 */
final class Condition {
  /** What sets some conditions apart. */
  enum Mode {
    PLAIN,
    /** Of an atom that is locked in phase to its label. */
    LOCKED,
    /** Of such an atom, while its label has long seen no change. It can only be a part. */
    OVERRULED,
    /** It has ended, and its alert waits for its parts. */
    OVER,
    /** A program has named its whole, so the policy leaves it alone. */
    PINNED
  }

  /** As it was first reported, with the key of the whole that it was last posted under. */
  Alert alert;

  Mode mode;

  /** When the change began, and the labels whose responses lie in the same trials. */
  double since;

  List<String> overlapping = List.of();

  Condition(Alert alert, Mode mode) {
    this.alert = alert;
    this.mode = mode;
    since = alert.raised();
  }

  Condition(Verdict verdict, AlertRules rules) {
    AlertKind.Priority priority = AlertPolicy.priority(verdict.subject, rules);
    String message = verdict.observation.say(verdict.values);
    alert =
        Alert.of(verdict.subject, priority, verdict.time, message, verdict.channels)
            .at(verdict.site);
    mode = verdict.isLocked ? Mode.LOCKED : Mode.PLAIN;
    since = verdict.since;
    overlapping = verdict.overlapping;
  }

  Condition transfer(StateTransfer state) {
    alert = alert.transfer(state);
    mode = state.constant(mode);
    since = state.real(since);
    overlapping = state.texts(overlapping);
    return this;
  }
}
