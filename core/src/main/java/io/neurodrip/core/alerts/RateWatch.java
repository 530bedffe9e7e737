package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;

/**
 * Decides whether an atom's spontaneous rate has left its baseline, by CUSUMs over short epochs.
 *
 * <p>Real events come in bursts, so the Poisson likelihood is divided by the baseline's own ratio
 * of variance to mean, and one epoch can add only so much.
 */
final class RateWatch {
  private static final double EPOCH_SECONDS = 5;
  private static final double MIN_BASELINE_SECONDS = 100;
  private static final double THRESHOLD = 14;
  private static final double MAX_STEP = THRESHOLD / 5;

  /** The baseline is moved towards the change by this many standard errors. */
  private static final double GUARD = 2;

  /** Evidence over this keeps an epoch out of the baseline. */
  private static final double SUSPICIOUS = 3;

  /** Seconds and events: of the open epoch, and of the baseline, with its Σ events² / seconds. */
  private final double[] epoch = new double[2];

  private final double[] usual = new double[3];

  /** For a fall and for a rise: the CUSUM, and the seconds and events since it stood at 0. */
  private final double[][] runs = new double[2][3];

  /** The side that is raised, or −1. */
  private int raised = -1;

  void add(
      double seconds, int events, double time, Subject subject, String name, AlertBoard board) {
    epoch[0] += seconds;
    epoch[1] += events;
    if (epoch[0] < EPOCH_SECONDS) {
      return;
    }
    for (int side = 0; side < 2 && usual[0] >= MIN_BASELINE_SECONDS; side++) {
      if (raised < 0 || raised == side) {
        weigh(side, time, subject, name, board);
      }
    }
    if (usual[0] < board.rules.get(Limit.BASELINE_SECONDS)
        && raised < 0
        && Math.max(runs[0][0], runs[1][0]) < SUSPICIOUS) {
      usual[0] += epoch[0];
      usual[1] += epoch[1];
      usual[2] += epoch[1] * epoch[1] / epoch[0];
    }
    Arrays.fill(epoch, 0);
  }

  private void weigh(int side, double time, Subject subject, String name, AlertBoard board) {
    double count = usual[1] + 1;
    double rate = count / usual[0];
    double dispersion =
        Math.max(1, (usual[2] - usual[1] * usual[1] / usual[0]) / rate * EPOCH_SECONDS / usual[0]);
    double sign = 2.0 * side - 1;
    double near = rate * Math.exp(sign * GUARD * Math.sqrt(dispersion / count));
    double far = near * Math.pow(board.switches.rulesAt(time).get(Limit.RATE_FACTOR), sign);
    double evidence = (epoch[1] * Math.log(far / near) - (far - near) * epoch[0]) / dispersion;
    double[] run = runs[side];
    run[0] += Math.min(MAX_STEP, raised < 0 ? evidence : -evidence);
    run[1] += epoch[0];
    run[2] += epoch[1];
    boolean decides = run[0] >= (raised < 0 ? THRESHOLD : THRESHOLD / 2);
    if (decides && raised < 0) {
      raised = side;
      board.report(
          Observation.RATE_CHANGED.of(
              subject, time, name, usual[1] / usual[0], run[2] / run[1], run[1]));
    } else if (decides) {
      raised = -1;
      board.report(Observation.RATE_BACK.of(subject, time, name, run[2] / run[1], run[1]));
    }
    if (decides || run[0] <= 0) {
      Arrays.fill(run, 0);
    }
  }

  /** Drops the evidence so far, which something else has explained. */
  void forgive() {
    Arrays.fill(epoch, 0);
    Arrays.stream(runs).forEach(run -> Arrays.fill(run, 0));
  }

  void transfer(StateTransfer state) {
    List.of(epoch, usual, runs[0], runs[1]).forEach(state::fill);
    raised = state.integer(raised);
  }
}
