package io.neurodrip.core.responses;

/** Catmull-Rom interpolation, as stimuli fall between the frames of a signal. */
final class Cubic {
  private Cubic() {}

  /** The weights of four values in a row, for a place this far from the second to the third. */
  static double[] weights(double x) {
    return new double[] {
      x * (x * (1 - x / 2) - 0.5),
      1 + x * x * (1.5 * x - 2.5),
      x * (0.5 + x * (2 - 1.5 * x)),
      x * x * (x - 1) / 2
    };
  }

  /** Beyond its ends, a series keeps its last value. */
  static double at(double[] series, double place) {
    int whole = (int) Math.floor(place);
    double[] weights = weights(place - whole);
    double sum = 0;
    for (int i = 0; i < weights.length; i++) {
      sum += weights[i] * series[Math.max(0, Math.min(series.length - 1, whole - 1 + i))];
    }
    return sum;
  }

  /** The place of a local maximum between samples, by a parabola through it and its neighbours. */
  static double peakNear(double[] series, int at) {
    if (at == 0 || at == series.length - 1) {
      return at;
    }
    double curvature = series[at - 1] - 2 * series[at] + series[at + 1];
    return curvature < 0
        ? at + Math.max(-0.5, Math.min(0.5, (series[at - 1] - series[at + 1]) / (2 * curvature)))
        : at;
  }
}
