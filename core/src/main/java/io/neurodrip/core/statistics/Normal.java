package io.neurodrip.core.statistics;

import org.apache.commons.numbers.gamma.Erfc;

/** The standard normal distribution. */
public final class Normal {
  private static final double SQRT_2 = Math.sqrt(2);
  private static final double SQRT_2_PI = Math.sqrt(2 * Math.PI);

  /** The tail beyond this is under 1e-32, and the dearest to compute. */
  private static final double NEGLIGIBLE = 12;

  private Normal() {}

  public static double density(double x) {
    return Math.exp(-x * x / 2) / SQRT_2_PI;
  }

  /** The probability of a value above x. */
  public static double above(double x) {
    return x > NEGLIGIBLE ? 0 : Erfc.value(x / SQRT_2) / 2;
  }

  /** The probability between two values, taken in the nearer tail so that it stays exact there. */
  public static double between(double low, double high) {
    return low + high > 0 ? above(low) - above(high) : above(-high) - above(-low);
  }
}
