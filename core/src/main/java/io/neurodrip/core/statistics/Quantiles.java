package io.neurodrip.core.statistics;

/** Order statistics of the first {@code count} values of an array, without allocation. */
public final class Quantiles {
  /** The median of |x| when x is standard normal. */
  public static final double NORMAL_MAD = 0.6745;

  private Quantiles() {}

  /** The value with a share {@code q} of the others under it, rounded down. Reorders the array. */
  public static double select(double[] values, int count, double q) {
    int rank = (int) (q * (count - 1));
    int low = 0;
    int end = count;
    while (end - low > 1) {
      double pivot = values[rank];
      int under = moveForward(values, low, end, pivot);
      if (rank < under) {
        end = under;
      } else if (under > low) {
        low = under;
      } else {
        // The pivot is the least that is left, so it goes next, with its equals.
        low = moveForward(values, low, end, Math.nextUp(pivot));
        if (rank < low || low == under) {
          return pivot;
        }
      }
    }
    return values[rank];
  }

  /**
   * Moves the values under a limit to the front of a range, and returns where they end. It has no
   * branch to mispredict.
   */
  private static int moveForward(double[] values, int from, int to, double limit) {
    int front = from;
    for (int i = from; i < to; i++) {
      double value = values[i];
      values[i] = values[front];
      values[front] = value;
      front += value < limit ? 1 : 0;
    }
    return front;
  }

  /** The lower median. Reorders the array. */
  public static double median(double[] values, int count) {
    return select(values, count, 0.5);
  }

  public static double median(double[] values) {
    return median(values, values.length);
  }
}
