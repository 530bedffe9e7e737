package io.neurodrip.core.statistics;

import java.util.Arrays;

/** The Benjamini-Hochberg procedure. */
public final class FalseDiscoveries {
  private FalseDiscoveries() {}

  /** The largest p-value that is a discovery at the given false discovery rate; 0 if none is. */
  public static double cutoff(double[] pValues, double rate) {
    double[] sorted = pValues.clone();
    Arrays.sort(sorted);
    for (int rank = sorted.length; rank > 0; rank--) {
      if (sorted[rank - 1] <= rate * rank / sorted.length) {
        return sorted[rank - 1];
      }
    }
    return 0;
  }
}
