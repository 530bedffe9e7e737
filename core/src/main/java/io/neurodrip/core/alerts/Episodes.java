package io.neurodrip.core.alerts;

import io.neurodrip.core.alerts.internal.Cause;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Makes one alert of an episode that changes many things. The rates of all atoms change as a
 * patient falls asleep, and a seizure or a suppression changes them too, and causes masks.
 */
final class Episodes {
  /** A cause is renewed every 2 s while its alert stands. */
  private static final double CAUSE_SECONDS = 3;

  private final AlertBoard board;
  private final Deque<Cause> coming = new ArrayDeque<>();
  private Cause cause = Cause.NONE;

  /**
   * Whether the atom whose change of rate stands for the others' is itself back to its baseline.
   */
  private boolean leaderIsBack;

  Episodes(AlertBoard board) {
    this.board = board;
  }

  /** Causes are known well ahead of the coding, and take effect as its time reaches them. */
  void add(Cause next) {
    coming.add(next);
  }

  void advance(double now) {
    for (Iterator<Cause> each = coming.iterator(); each.hasNext(); ) {
      Cause next = each.next();
      if (next.time() <= now) {
        each.remove();
        // Two sources tell of causes, in no fixed order.
        cause =
            next.time() > cause.time()
                    || (next.time() == cause.time() && next.key().compareTo(cause.key()) > 0)
                ? next
                : cause;
      }
    }
    cause = cause.time() < now - CAUSE_SECONDS ? Cause.NONE : cause;
  }

  /** The key of the alert of the EEG as a whole that stands now, or empty. */
  String cause() {
    return cause.key();
  }

  void raiseRate(Subject subject, double time, String message) {
    Optional<Subject> leader = leader();
    leaderIsBack &= leader.filter(one -> !one.equals(subject)).isPresent();
    board.raiseAsPartOf(leader.map(Subject::key).orElse(cause()), subject, time, message);
  }

  /** The first alert of a rate stands until its parts have cleared too. */
  void clearRate(Subject subject, double time, String message) {
    Optional<Subject> leader = leader();
    if (leader.equals(Optional.of(subject)) && hasParts(subject)) {
      leaderIsBack = true;
      return;
    }
    board.clear(subject, time, message);
    leader
        .filter(one -> leaderIsBack && !hasParts(one))
        .ifPresent(one -> board.clear(one, time, "the rates of all atoms are back"));
  }

  private Stream<Alert> rates() {
    return board.standing().stream()
        .filter(alert -> alert.active() && alert.subject().kind() == AlertKind.RATE_CHANGE);
  }

  private Optional<Subject> leader() {
    return rates().filter(alert -> alert.partOf().isEmpty()).map(Alert::subject).findFirst();
  }

  private boolean hasParts(Subject whole) {
    return rates().anyMatch(alert -> alert.partOf().equals(whole.key()));
  }

  void transfer(StateTransfer state) {
    state.items(coming, () -> Cause.NONE, next -> next.transfer(state));
    cause = cause.transfer(state);
    leaderIsBack = state.flag(leaderIsBack);
  }
}
