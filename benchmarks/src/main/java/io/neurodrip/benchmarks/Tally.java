package io.neurodrip.benchmarks;

import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;

/** Counts activations, and drops the rest. */
final class Tally implements Findings {
  int activations;

  @Override
  public void activation(Activation activation) {
    activations++;
  }

  @Override
  public void mask(Mask mask) {}
}
