package io.neurodrip.core.pointprocess;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * How well a model fits, by time rescaling: on its clock, intervals should be exponential.
 *
 * @param distance Kolmogorov's and Smirnov's, from that distribution
 * @param p small if the model is wrong; it errs on the large side, as the model was fitted
 */
public record Goodness(double distance, double p) {
  static final Goodness UNKNOWN = new Goodness(Double.NaN, Double.NaN);
  private static final int MIN_EVENTS = 5;

  static Goodness of(double[] events, RescaledTime clock) {
    if (events.length < MIN_EVENTS) {
      return UNKNOWN;
    }
    double[] times = clock.at(events);
    double[] uniform = new double[times.length];
    Arrays.setAll(uniform, i -> -Math.expm1((i == 0 ? 0 : times[i - 1]) - times[i]));
    Arrays.sort(uniform);
    double count = uniform.length;
    double distance = Double.NEGATIVE_INFINITY;
    for (int i = 0; i < uniform.length; i++) {
      distance = Math.max(distance, Math.max(uniform[i] - i / count, (i + 1) / count - uniform[i]));
    }
    // Kolmogorov's limit, with Stephens's correction for few events.
    double x = distance * (Math.sqrt(count) + 0.12 + 0.11 / Math.sqrt(count));
    double tail =
        IntStream.rangeClosed(1, (int) Math.min(50, 1 + 5 / x))
            .mapToDouble(k -> (k % 2 == 1 ? 2 : -2) * Math.exp(-2 * x * x * k * k))
            .sum();
    return new Goodness(distance, Math.max(0, Math.min(1, tail)));
  }
}
