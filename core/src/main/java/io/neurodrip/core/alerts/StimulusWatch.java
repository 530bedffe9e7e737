package io.neurodrip.core.alerts;

import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Notices a label whose stimuli have stopped, by how regularly they used to come. */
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
  private final Map<String, Train> trains = new TreeMap<>();

  private static final class Train {
    final Deque<Double> intervals = new ArrayDeque<>();
    double last = Double.NaN;
  }

  StimulusWatch(AlertBoard board, List<String> wanted) {
    this.board = board;
    wanted.forEach(label -> trains.put(label, new Train()));
  }

  /** Takes each label's stimuli since the last call. */
  void advance(Map<String, double[]> come, double now) {
    come.forEach(
        (label, onsets) -> {
          if (trains.containsKey(label) || trains.size() < Stimuli.MAX_LABELS) {
            Arrays.stream(onsets).forEach(onset -> add(label, onset));
          }
        });
    double least = board.rules.get(Limit.STIMULUS_SECONDS);
    trains.forEach(
        (label, train) -> {
          if (Double.isNaN(train.last) && now > FIRST_WAIT * least) {
            board.raise(
                subject(label),
                now,
                AlertBoard.say("no stimulus %s in the first %.0f s", label, now));
          } else if (now - train.last > least && train.intervals.size() >= MIN_INTERVALS) {
            double mean =
                train.intervals.stream().mapToDouble(interval -> interval).average().orElseThrow();
            double deviation =
                Math.sqrt(
                    train.intervals.stream()
                        .mapToDouble(interval -> (interval - mean) * (interval - mean))
                        .average()
                        .orElseThrow());
            if (now - train.last > Math.max(3 * mean, mean + DEVIATIONS * deviation)) {
              board.raise(
                  subject(label),
                  now,
                  AlertBoard.say(
                      "no stimulus %s for %.0f s; they came every %.1f s",
                      label, now - train.last, mean));
            }
          }
        });
  }

  private void add(String label, double onset) {
    Train train = trains.computeIfAbsent(label, key -> new Train());
    if (!(onset <= train.last)) {
      if (!board.isActive(subject(label)) && !Double.isNaN(train.last)) {
        train.intervals.add(onset - train.last);
      }
      if (train.intervals.size() > KEPT) {
        train.intervals.remove();
      }
      train.last = onset;
      board.clear(subject(label), onset, "stimuli " + label + " are coming again");
    }
  }

  private static Subject subject(String label) {
    return new Subject(AlertKind.NO_STIMULI, -1, label, "");
  }

  void transfer(StateTransfer state) {
    state.entries(
        trains,
        Train::new,
        train -> {
          state.items(train.intervals, () -> 0.0, state::real);
          train.last = state.real(train.last);
          return train;
        });
  }
}
