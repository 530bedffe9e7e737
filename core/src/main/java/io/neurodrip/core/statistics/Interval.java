package io.neurodrip.core.statistics;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A 95% confidence interval. Both ends are NaN if it cannot be estimated. */
public record Interval(double low, double high) {
  public static final Interval UNKNOWN = new Interval(Double.NaN, Double.NaN);

  /** The half width, in standard errors, of an interval from much data. */
  public static final double ERRORS = 1.96;

  private static final int MIN_BLOCKS = 4;

  /**
   * Around an estimate, from what each of some independent blocks of data adds to its error. That
   * holds for bursty and for regular events, where a Poisson variance would not. Student's t allows
   * for few blocks, and for a few that carry most of the error.
   */
  public static Interval around(double estimate, double[] influences) {
    int blocks = influences.length;
    double mean = Arrays.stream(influences).average().orElse(0);
    double squares = 0;
    double fourths = 0;
    for (double value : influences) {
      double square = (value - mean) * (value - mean);
      squares += square;
      fourths += square * square;
    }
    if (blocks < MIN_BLOCKS || !(fourths > 0 && Double.isFinite(fourths))) {
      return UNKNOWN;
    }
    double freedom = Math.max(2, Math.min(blocks - 1.0, 3 * squares * squares / fourths - 2));
    double reach = Student.quantile(freedom) * Math.sqrt(squares * blocks / (blocks - 1));
    return new Interval(estimate - reach, estimate + reach);
  }

  public boolean contains(double value) {
    return low <= value && value <= high;
  }

  /** The standard error that gives this width. */
  public double error() {
    return (high - low) / (2 * ERRORS);
  }

  /** With an ascending function applied to both ends. */
  public Interval map(DoubleUnaryOperator function) {
    return new Interval(function.applyAsDouble(low), function.applyAsDouble(high));
  }
}
