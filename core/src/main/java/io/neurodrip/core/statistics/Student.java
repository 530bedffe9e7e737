package io.neurodrip.core.statistics;

import org.apache.commons.math3.distribution.TDistribution;
import org.apiguardian.api.API;

/**
 * Student's t. Finding a quantile takes a search and a window needs hundreds, so they come from a
 * table.
 */
@API(status = API.Status.INTERNAL)
public final class Student {
  private static final int STEPS = 64;

  /**
   * From infinite to 2 degrees of freedom, evenly in their reciprocal, where it is nearly straight.
   */
  private static final double[] TABLE = new double[STEPS + 1];

  static {
    TABLE[0] = Interval.ERRORS;
    for (int i = 1; i <= STEPS; i++) {
      TABLE[i] = new TDistribution(null, 2.0 * STEPS / i).inverseCumulativeProbability(0.975);
    }
  }

  private Student() {}

  /** The probability of a value above t. */
  public static double above(double t, double freedom) {
    return new TDistribution(null, freedom).cumulativeProbability(-t);
  }

  /** The 97.5% quantile, for 2 degrees of freedom or more, to four digits. */
  public static double quantile(double freedom) {
    double place = 2 * STEPS / freedom;
    int below = Math.min(STEPS - 1, (int) place);
    return TABLE[below] + (place - below) * (TABLE[below + 1] - TABLE[below]);
  }
}
