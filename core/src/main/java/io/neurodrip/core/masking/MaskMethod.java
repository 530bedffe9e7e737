package io.neurodrip.core.masking;

import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.Locale;

/** How the outlier threshold follows from the logarithms of recent patches' errors. */
public enum MaskMethod {
  /** Median + level × MAD / 0.6745. */
  MAD(3.5),
  /** Third quartile + level × interquartile range. */
  IQR(1.5),
  /** Mean + level × standard deviation. */
  ZSCORE(3),
  /** The quantile of order level. */
  QUANTILE(0.95),
  /** Only missing samples are masked. */
  NONE(1);

  private final double defaultLevel;

  MaskMethod(double defaultLevel) {
    this.defaultLevel = defaultLevel;
  }

  public double defaultLevel() {
    return defaultLevel;
  }

  /** The threshold for the first {@code count} values, which it overwrites. */
  public double threshold(double[] values, int count, double level) {
    Arrays.sort(values, 0, count);
    return thresholdOfSorted(values, count, level);
  }

  double thresholdOfSorted(double[] values, int count, double level) {
    return switch (this) {
      case MAD ->
          quantile(values, count, 0.5)
              + level * medianDeviation(values, count) / Quantiles.NORMAL_MAD;
      case IQR -> {
        double upper = quantile(values, count, 0.75);
        yield upper + level * (upper - quantile(values, count, 0.25));
      }
      case ZSCORE -> {
        double sum = 0;
        double squares = 0;
        for (int i = 0; i < count; i++) {
          sum += values[i];
          squares += values[i] * values[i];
        }
        double mean = sum / count;
        yield mean + level * Math.sqrt(Math.max(0, squares / count - mean * mean));
      }
      case QUANTILE -> quantile(values, count, level);
      case NONE -> Double.POSITIVE_INFINITY;
    };
  }

  static double quantile(double[] sorted, int count, double q) {
    return sorted[(int) (q * (count - 1))];
  }

  /** The half of the values that lie nearest to the median are neighbours. */
  private static double medianDeviation(double[] sorted, int count) {
    int middle = (count - 1) / 2;
    double median = sorted[middle];
    int first = 0;
    for (int last = count - 1 - middle; first < last; ) {
      int tried = (first + last) >>> 1;
      if (median - sorted[tried] > sorted[tried + middle + 1] - median) {
        first = tried + 1;
      } else {
        last = tried;
      }
    }
    return Math.max(median - sorted[first], sorted[first + middle] - median);
  }

  /** As the option spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
