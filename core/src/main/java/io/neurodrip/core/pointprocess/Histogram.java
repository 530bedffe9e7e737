package io.neurodrip.core.pointprocess;

import java.util.ArrayList;
import java.util.List;

/**
 * The peri-stimulus histogram over a support.
 *
 * @param rates events a second of observed time, in equal bins; NaN where none was observed
 */
public record Histogram(Support support, List<Double> rates) {
  private static final int BINS = 32;

  static Histogram of(double[] events, Driver driver) {
    Support support = driver.support;
    double step = support.width() / BINS;
    double[] counts = new double[BINS];
    for (double delay : driver.pairs(events).delay()) {
      counts[Math.min(BINS - 1, (int) ((delay - support.from()) / step))]++;
    }
    List<Double> rates = new ArrayList<>();
    for (int bin = 0; bin < BINS; bin++) {
      double start = support.from() + bin * step;
      double seconds =
          driver.exposure(
              (from, to) -> Math.max(0, Math.min(to, start + step) - Math.max(from, start)));
      rates.add(seconds > 1e-9 ? counts[bin] / seconds : Double.NaN);
    }
    return new Histogram(support, List.copyOf(rates));
  }
}
