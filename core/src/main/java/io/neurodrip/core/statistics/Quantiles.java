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
    int high = count - 1;
    while (low < high) {
      double pivot = values[rank];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (values[j] > pivot) {
          j--;
        }
        if (i <= j) {
          double swapped = values[i];
          values[i++] = values[j];
          values[j--] = swapped;
        }
      }
      low = j < rank ? i : low;
      high = i > rank ? j : high;
    }
    return values[rank];
  }

  /** The lower median. Reorders the array. */
  public static double median(double[] values, int count) {
    return select(values, count, 0.5);
  }

  public static double median(double[] values) {
    return median(values, values.length);
  }
}
