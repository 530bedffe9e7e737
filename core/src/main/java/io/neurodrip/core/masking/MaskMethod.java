package io.neurodrip.core.masking;

import io.neurodrip.core.statistics.Quantiles;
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
    return switch (this) {
      case MAD -> {
        double median = Quantiles.median(values, count);
        for (int i = 0; i < count; i++) {
          values[i] = Math.abs(values[i] - median);
        }
        yield median + level * Quantiles.median(values, count) / Quantiles.NORMAL_MAD;
      }
      case IQR -> {
        double upper = Quantiles.select(values, count, 0.75);
        yield upper + level * (upper - Quantiles.select(values, count, 0.25));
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
      case QUANTILE -> Quantiles.select(values, count, level);
      case NONE -> Double.POSITIVE_INFINITY;
    };
  }

  /** As the option spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
