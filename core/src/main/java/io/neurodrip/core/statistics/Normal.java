package io.neurodrip.core.statistics;

import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.numbers.gamma.Erfc;

/** The standard normal distribution. */
public final class Normal {
  private static final double SQRT_2 = Math.sqrt(2);
  private static final double SQRT_2_PI = Math.sqrt(2 * Math.PI);

  /** The tail beyond this is under 1e-32. */
  private static final double NEGLIGIBLE = 12;

  private static final int KNOTS_PER_UNIT = 128;
  private static final double[] TAILS = atKnots(x -> Erfc.value(x / SQRT_2) / 2);
  private static final double[] DENSITIES = atKnots(Normal::density);

  private Normal() {}

  private static double[] atKnots(DoubleUnaryOperator function) {
    return IntStream.rangeClosed(0, (int) (NEGLIGIBLE * KNOTS_PER_UNIT))
        .mapToDouble(knot -> function.applyAsDouble((double) knot / KNOTS_PER_UNIT))
        .toArray();
  }

  public static double density(double x) {
    return Math.exp(-x * x / 2) / SQRT_2_PI;
  }

  /** The probability of a value above x. */
  public static double above(double x) {
    double size = Math.abs(x);
    double tail = size > NEGLIGIBLE ? 0 : tail(size);
    return x < 0 ? 1 - tail : tail;
  }

  /**
   * Taylor's series from the nearest knot, whose terms are Hermite's polynomials. It is exact to 12
   * digits.
   */
  private static double tail(double x) {
    int knot = (int) (x * KNOTS_PER_UNIT + 0.5);
    double at = (double) knot / KNOTS_PER_UNIT;
    double h = x - at;
    double square = at * at;
    double fifth =
        (square * (square - 6) + 3) * (1.0 / 120)
            - h * at * (square * (square - 10) + 15) * (1.0 / 720);
    double third = (square - 1) * (1.0 / 6) + h * (at * (3 - square) * (1.0 / 24) + h * fifth);
    return TAILS[knot] - DENSITIES[knot] * h * (1 + h * (-at / 2 + h * third));
  }

  /** The probability between two values, taken in the nearer tail so that it stays exact there. */
  public static double between(double low, double high) {
    return low + high > 0 ? above(low) - above(high) : above(-high) - above(-low);
  }
}
