package io.neurodrip.core.alerts;

import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.MotorLabels;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.DoubleStream;

/** Reports a label whose stimuli have stopped, by how regularly they used to come. */
final class StimulusWatch {
  private static final int MIN_INTERVALS = 10;
  private static final int KEPT = 50;

  /** Intervals of a Poisson train are longer than this many deviations once in millions. */
  private static final double DEVIATIONS = 15;

  /**
   * A label that was asked for, and has not begun, is waited for this many times the least pause.
   */
  private static final double FIRST_WAIT = 6;

  private final AlertBoard board;
  private final List<String> wanted;

  /** The stimuli of these come when somebody asks for one, so a pause means nothing. */
  private final MotorLabels onDemand;

  private final Map<String, Train> trains = new TreeMap<>();

  private static final class Train {
    final Deque<Double> intervals = new ArrayDeque<>();
    double last = Double.NaN;

    /** By how many seconds the last stimulus came too late for its time. */
    double lateness;

    double worth(double now) {
      return intervals.size() >= MIN_INTERVALS
          ? Double.POSITIVE_INFINITY
          : LabelSlots.worth(1 + intervals.size(), now - last);
    }

    double mean() {
      return intervals.stream().mapToDouble(interval -> interval).average().orElseThrow();
    }

    Train transfer(StateTransfer state) {
      state.items(intervals, () -> 0.0, state::real);
      last = state.real(last);
      lateness = state.version() < 5 ? 0 : state.real(lateness);
      return this;
    }

    double longestPause() {
      double mean = mean();
      DoubleStream squares = intervals.stream().mapToDouble(one -> (one - mean) * (one - mean));
      double variance = squares.average().orElseThrow();
      return Math.max(3 * mean, mean + DEVIATIONS * Math.sqrt(variance));
    }
  }

  StimulusWatch(AlertBoard board, List<String> wanted, MotorLabels onDemand) {
    this.onDemand = onDemand;
    this.board = board;
    this.wanted = wanted;
    wanted.forEach(label -> trains.put(label, new Train()));
  }

  /**
   * Takes a stimulus when the time is past it. However late that is, it shows the stimulator to
   * run.
   */
  void add(Stimulus stimulus, double now) {
    String label = stimulus.label();
    if (wanted.isEmpty()
        ? !LabelSlots.admit(trains, label, Stimuli.MAX_LABELS, train -> train.worth(now))
        : !wanted.contains(label)) {
      return;
    }
    Train train = trains.computeIfAbsent(label, key -> new Train());
    if (!(stimulus.onset() <= train.last)) {
      if (!board.isActive(subject(label)) && !Double.isNaN(train.last)) {
        train.intervals.add(stimulus.onset() - train.last);
      }
      if (train.intervals.size() > KEPT) {
        train.intervals.remove();
      }
      train.last = stimulus.onset();
      train.lateness = Math.max(0, now - stimulus.onset());
      board.report(Observation.STIMULI_BACK.of(subject(label), train.last + train.lateness, label));
    }
  }

  void advance(double now) {
    double least = board.switches.rulesAt(now).get(Limit.STIMULUS_SECONDS);
    trains.forEach(
        (label, train) -> {
          double pause = now - train.last - train.lateness;
          if (onDemand.has(label, now)) {
            return;
          }
          if (Double.isNaN(pause) && now > FIRST_WAIT * least) {
            board.report(Observation.STIMULI_NOT_BEGUN.of(subject(label), now, label, now));
          } else if (pause > least
              && train.intervals.size() >= MIN_INTERVALS
              && pause > train.longestPause()) {
            board.report(
                Observation.STIMULI_STOPPED.of(subject(label), now, label, pause, train.mean()));
          }
        });
  }

  private static Subject subject(String label) {
    return new Subject(AlertKind.NO_STIMULI, -1, label, "");
  }

  void transfer(StateTransfer state) {
    state.entries(trains, Train::new, train -> train.transfer(state));
  }
}
