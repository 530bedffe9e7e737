package io.neurodrip.core.responses;

import io.neurodrip.core.state.StateTransfer;

/**
 * How much a matched filter's outputs scatter, as measured on its own trials.
 *
 * <p>The variance is taken to be a multiple of each trial's whitened power. That multiple comes
 * from the change between trials that share no signal, which shows the noise whatever the
 * response's size is. So it holds through a loss, and includes how much the response itself varies.
 */
final class Spread {
  /**
   * It is followed over so many trials or seconds, whichever is more. A variance that is too small
   * by chance inflates all evidence, and fast stimuli give that many chances an hour.
   */
  private static final double MEMORY_TRIALS = 60;

  private static final double MEMORY_SECONDS = 120;

  /** The trials that its start value counts for. */
  private static final double PRIOR = 5;

  /** A start value for the variance of a usual trial, on the safe side of 1. */
  private static final double START = 1.5;

  /** One change counts for at most this many times the usual. */
  private static final double MAX_CHANGE = 9;

  private final Timescale scale;

  /** Over the power: the variance with no shift, and that of each shift's difference from it. */
  private double variance;

  private final double[] contrasts;
  private double trials;
  private double recentPower;
  private final double[] lastOutputs;
  private double lastOnset;
  private double lastPower;

  Spread(Timescale scale) {
    this.scale = scale;
    contrasts = new double[scale.shifts()];
    lastOutputs = new double[scale.shifts()];
  }

  /**
   * Takes a trial's outputs and its power, and returns their variance as earlier trials tell it.
   */
  double add(double onset, double[] outputs, double power, double usualPower) {
    boolean isFirst = trials == 0;
    if (isFirst) {
      variance = START / usualPower;
      trials = PRIOR;
      recentPower = usualPower;
    }
    // One trial's power is a noisy guide, so a quiet one is trusted only half way.
    double expected = Math.max(power, (power + recentPower) / 2);
    double own = variance * expected;
    recentPower += (Math.min(power, 3 * recentPower) - recentPower) / 8;
    if (!isFirst && onset < lastOnset + scale.seconds()) {
      return own;
    }
    if (!isFirst) {
      double memory = Math.max(MEMORY_TRIALS, MEMORY_SECONDS / (onset - lastOnset));
      trials += 1 - trials / memory;
      double change = outputs[scale.unshifted()] - lastOutputs[scale.unshifted()];
      double both = expected + lastPower;
      for (int at = 0; at < outputs.length; at++) {
        double seen = Math.pow(outputs[at] - lastOutputs[at] - change, 2) / both;
        contrasts[at] +=
            (Math.min(seen, MAX_CHANGE * Math.max(variance, contrasts[at])) - contrasts[at])
                / Math.max(1, trials - PRIOR);
      }
      double seen = Math.min(change * change / both, MAX_CHANGE * variance);
      variance = Math.max(1e-6, variance + (seen - variance) / trials);
    }
    lastOnset = onset;
    lastPower = expected;
    System.arraycopy(outputs, 0, lastOutputs, 0, outputs.length);
    return own;
  }

  /** Those that it rests on; 0 before the first. */
  double trials() {
    return trials;
  }

  /** The whitened power of the last few trials. */
  double power() {
    return recentPower;
  }

  double usualVariance() {
    return variance * recentPower;
  }

  /** The variance of the difference between a shift's output and that of none, in that of one. */
  double ofContrast(int shift) {
    return contrasts[scale.unshifted() + shift] / variance;
  }

  void transfer(StateTransfer state) {
    variance = state.real(variance);
    state.fill(contrasts);
    trials = state.real(trials);
    recentPower = state.real(recentPower);
    state.fill(lastOutputs);
    lastOnset = state.real(lastOnset);
    lastPower = state.real(lastPower);
  }
}
