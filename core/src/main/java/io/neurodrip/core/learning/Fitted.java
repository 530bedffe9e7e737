package io.neurodrip.core.learning;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Whitening;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The atoms that one method of learning has found, in their final order.
 *
 * @param reg λ for the scaled signal
 * @param facts one per atom
 */
record Fitted(Atoms atoms, double reg, @Nullable Whitening whitening, List<Facts> facts) {
  static final String NOTHING = "no waveform stands out of the signal";

  /**
   * What is known of one atom.
   *
   * @param name empty unless a user gave it
   * @param share of the variance
   * @param trains ascending samples at which it occurs, in each unbroken stretch
   */
  record Facts(String name, @Nullable SeededAtom seeded, double share, List<double[]> trains) {}
}
