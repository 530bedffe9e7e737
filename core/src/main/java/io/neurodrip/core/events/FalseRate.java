package io.neurodrip.core.events;

import io.neurodrip.core.statistics.Quantiles;
import org.apache.commons.numbers.gamma.LogGamma;
import org.apiguardian.api.API;

/**
 * How often white Gaussian noise gives a template a size of so many standard deviations, by the
 * formula of Rice (1945) for the crossings of a level.
 *
 * <p>A transient's size is its correlation with the signal, which is normal. A rhythm's is the root
 * of its smoothed power, and that power is nearly a gamma variable, whose shape is the number of
 * independent values that the smoothing spans.
 */
@API(status = API.Status.INTERNAL)
public final class FalseRate {
  private final boolean isRhythm;
  private final double shape;

  /** The root mean square frequency of the size, or of its square, in Hz. */
  private final double frequency;

  public FalseRate(Template template, double sfreq) {
    isRhythm = template.profile().isRhythm();
    if (isRhythm) {
      double variance = powerCovariance(template, sfreq, 0);
      shape = 1 / variance;
      frequency = frequency(powerCovariance(template, sfreq, 1) / variance, sfreq);
    } else {
      shape = 1;
      frequency =
          frequency((template.sizeIn(template, 1) + template.sizeIn(template, -1)) / 2, sfreq);
    }
  }

  private static double frequency(double nextCorrelation, double sfreq) {
    return Math.sqrt(2 * Math.max(1e-9, 1 - nextCorrelation)) * sfreq / (2 * Math.PI);
  }

  /** The autocovariance of a rhythm's smoothed power, relative to its squared mean. */
  private static double powerCovariance(Template template, double sfreq, int lag) {
    double span = Track.SMOOTHING_SECONDS * sfreq;
    int length = template.waveform().length;
    double sum = 0;
    for (int shift = 1 - length; shift < length; shift++) {
      double apart = Math.abs(shift - lag) / span;
      sum +=
          Math.pow(template.sizeIn(template, shift), 2)
              * (1 + apart)
              * Math.exp(-apart)
              / (4 * span);
    }
    return sum;
  }

  /** The median of the absolute size in noise, in standard deviations. */
  double median() {
    return isRhythm ? Math.sqrt(Math.pow(1 - 1 / (9 * shape), 3)) : Quantiles.NORMAL_MAD;
  }

  /** The crossings a minute of a size of so many deviations. A rhythm's mean square size is 1. */
  public double perMinute(double deviations) {
    double square = deviations * deviations;
    if (!isRhythm) {
      return 60 * frequency * Math.exp(-square / 2);
    }
    double x = shape * square;
    return 60
        * frequency
        * Math.sqrt(2 * Math.PI)
        * Math.exp((shape - 0.5) * Math.log(x) - x - LogGamma.value(shape));
  }

  /** The size, in deviations and at least 1, that is crossed so many times a minute. */
  public double threshold(double perMinute) {
    double low = 1;
    double high = 16;
    while (high - low > 1e-3) {
      double middle = (low + high) / 2;
      if (perMinute(middle) > perMinute) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }
}
