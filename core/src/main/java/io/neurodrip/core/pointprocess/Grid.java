package io.neurodrip.core.pointprocess;

import java.util.Arrays;

/**
 * Time in cells, and a support in lags of whole cells.
 *
 * @param step the seconds in a cell
 */
record Grid(double step, int firstLag, int lags) {
  static Grid of(Support support) {
    double step = Math.max(support.width() / 128, Math.min(0.01, support.width() / 64));
    int first = (int) Math.round(support.from() / step);
    return new Grid(step, first, (int) Math.round(support.to() / step) - first + 1);
  }

  long cell(double time) {
    return Math.round(time / step);
  }

  long[] cells(double[] times) {
    return Arrays.stream(times).mapToLong(this::cell).toArray();
  }

  /**
   * A kernel's mean density at each lag. Within one cell, an atom cannot be told from its cause.
   */
  double[] sample(Kernel kernel, Driver driver) {
    double[] values = new double[lags];
    double mean = kernel.mean();
    double reach = step + 12 * kernel.deviation();
    for (int i = 0; i < lags; i++) {
      double from = Math.max(driver.support.from(), (firstLag + i - 0.5) * step);
      double to = Math.min(driver.support.to(), (firstLag + i + 0.5) * step);
      boolean matters =
          from < to && (driver.atom < 0 || firstLag + i > 0) && Math.abs(from - mean) < reach;
      double mass = matters ? kernel.mass(from, to) : 0;
      values[i] = mass > 1e-9 ? mass / step : 0;
    }
    return values;
  }
}
