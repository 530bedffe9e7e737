package io.neurodrip.core.responses;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** A site's latest clean trials, which show its response as it is now. */
final class RecentTrials {
  /** The size that a fallen response is taken to have, where sites are compared. */
  private static final double FALLEN = 0.3;

  private final Deque<Trial> trials = new ArrayDeque<>();

  void add(Trial trial) {
    trials.add(trial);
  }

  void keepLast(int count) {
    while (trials.size() > count) {
      trials.remove();
    }
  }

  void forgetBefore(double time) {
    trials.removeIf(trial -> trial.stimulus().onset() < time);
  }

  int count() {
    return trials.size();
  }

  /** The onset of the latest one, or 0. */
  double lastOnset() {
    return trials.isEmpty() ? 0 : trials.getLast().stimulus().onset();
  }

  Estimate estimate() {
    return Estimate.of(trials);
  }

  private List<Trial.Match> matchesSince(double time) {
    return Estimate.matches(
        trials.stream().filter(trial -> trial.stimulus().onset() >= time).toList());
  }

  /** The mean size of the trials since a time; 0 if there is none. */
  double sizeSince(double time) {
    return matchesSince(time).stream().mapToDouble(Trial.Match::size).average().orElse(0);
  }

  /** The log-likelihood ratio of a fallen response against one of its usual size, since a time. */
  double evidenceOfFall(double time, double usualSize) {
    return matchesSince(time).stream()
        .mapToDouble(
            one -> one.precision() * (usualSize - FALLEN) * ((usualSize + FALLEN) / 2 - one.size()))
        .sum();
  }

  /** A change to a kind, as the trials since a time show it. */
  ChangeTest.Change changeSince(double time, ChangeTest.Kind kind) {
    return new ChangeTest.Change(kind, matchesSince(time).size(), Math.max(0, sizeSince(time)), 0);
  }

  void transfer(StateTransfer state) {
    Trial.transfer(state, trials);
  }
}
