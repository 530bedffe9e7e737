package io.neurodrip.core.decoding;

import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;

/**
 * A response fills only part of a trial, and elsewhere a template has learned noise. So each moment
 * keeps the share of its energy that exceeds the usual, as a Wiener filter would.
 */
final class Fading {
  /**
   * The energy is smoothed over this many samples either way; about a cycle and a half of the
   * band's upper edge.
   */
  private static final int REACH = 4;

  private static final double LEAST_KEPT = 0.1;

  private Fading() {}

  /** The factor for each moment of a template with these energies. */
  static double[] of(double[] energy) {
    double[] smooth = new double[energy.length];
    for (int t = 0; t < smooth.length; t++) {
      int end = Math.min(energy.length, t + REACH + 1);
      smooth[t] = Arrays.stream(energy, Math.max(0, t - REACH), end).average().orElseThrow();
    }
    double usual = Quantiles.select(smooth.clone(), smooth.length, 0.25);
    return Arrays.stream(smooth)
        .map(own -> usual > 0 ? Math.max(LEAST_KEPT, 1 - usual / own) : 1)
        .toArray();
  }
}
