package io.neurodrip.core.discovery;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The aperiodic part of a spectrum: a straight line on logarithmic axes, under its peaks. */
record PowerLaw(double exponent, double offset) {
  private static final int ROUNDS = 8;

  /** A bin above the line counts this much, so the line settles under the peaks. */
  private static final double PEAK_WEIGHT = 0.15;

  /** Fits the bins between two frequencies, with the same weight for each octave. */
  static PowerLaw under(double[] power, double hzPerBin, double lowHz, double highHz) {
    int[] bins =
        IntStream.range(1, power.length)
            .filter(bin -> bin * hzPerBin >= lowHz && bin * hzPerBin <= highHz && power[bin] > 0)
            .toArray();
    PowerLaw law = new PowerLaw(0, Double.POSITIVE_INFINITY);
    for (int round = 0; round < ROUNDS && bins.length > 2; round++) {
      List<Point> points = new ArrayList<>();
      for (int bin : bins) {
        double weight = (power[bin] > law.at(bin * hzPerBin) ? PEAK_WEIGHT : 1) / bin;
        points.add(new Point(weight, Math.log(bin * hzPerBin), Math.log(power[bin])));
      }
      law = through(points);
    }
    return law;
  }

  private record Point(double weight, double x, double y) {}

  private static PowerLaw through(List<Point> points) {
    double total = points.stream().mapToDouble(one -> one.weight).sum();
    double x = points.stream().mapToDouble(one -> one.weight * one.x).sum() / total;
    double y = points.stream().mapToDouble(one -> one.weight * one.y).sum() / total;
    double slope =
        points.stream().mapToDouble(one -> one.weight * (one.x - x) * (one.y - y)).sum()
            / points.stream().mapToDouble(one -> one.weight * (one.x - x) * (one.x - x)).sum();
    return new PowerLaw(-slope, y - slope * x);
  }

  double at(double hz) {
    return Math.exp(offset - exponent * Math.log(hz));
  }
}
