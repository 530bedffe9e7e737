package io.neurodrip.core.statistics;

/** Searches in ascending arrays that may hold a value more than once. */
public final class Sorted {
  private Sorted() {}

  /** How many values are at most {@code limit}. */
  public static int countUpTo(double[] values, double limit) {
    int low = 0;
    int high = values.length;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (values[middle] <= limit) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  /** The same by a short walk, where the count is known to be at least {@code known}. */
  public static int countUpTo(double[] values, double limit, int known) {
    int count = known;
    while (count < values.length && values[count] <= limit) {
      count++;
    }
    return count;
  }
}
