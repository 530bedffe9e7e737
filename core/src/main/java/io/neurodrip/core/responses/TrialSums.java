package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;

/** Some trials added up with their weights, each channel over those in which it was in use. */
final class TrialSums {
  /** So many trials give a channel a mean, however many more the others have. */
  private static final double ENOUGH = 4;

  private Matrix sums;
  private final double[] weights;
  double weight;
  int trials;

  TrialSums(int frames, int channels) {
    sums = new Matrix(frames, channels);
    weights = new double[channels];
  }

  void add(Matrix trial, BitSet used, double trialWeight) {
    sums.add(
        trialWeight,
        used.cardinality() == trial.columns
            ? trial
            : trial.scaledColumns(c -> used.get(c) ? 1 : 0));
    used.stream().forEach(c -> weights[c] += trialWeight);
    weight += trialWeight;
    trials++;
  }

  TrialSums add(TrialSums other) {
    sums.add(1, other.sums);
    Arrays.setAll(weights, c -> weights[c] + other.weights[c]);
    weight += other.weight;
    trials += other.trials;
    return this;
  }

  /** Lets the trials so far count for a share of what they did. */
  void fade(double share) {
    sums = sums.scaled(share);
    Arrays.setAll(weights, c -> share * weights[c]);
    weight *= share;
  }

  /** Whether enough of the trials had a channel for its mean to be of use. */
  boolean has(int channel) {
    return weights[channel] >= Math.min(weight / 4, ENOUGH);
  }

  Matrix mean() {
    return sums.scaledColumns(c -> weights[c] > Float.MIN_NORMAL ? 1 / weights[c] : 0);
  }

  TrialSums transfer(StateTransfer state) {
    sums.transfer(state);
    state.fill(weights);
    weight = state.real(weight);
    trials = state.integer(trials);
    return this;
  }
}
