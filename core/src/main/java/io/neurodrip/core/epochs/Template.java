package io.neurodrip.core.epochs;

import io.neurodrip.core.statistics.Ranks;

/**
 * The baseline's wave in the peak's window, as a matched filter. It measures an average by all of
 * the response and not by one noisy value, and an average with no response reads 0, not the noise's
 * peak.
 */
final class Template {
  final Average.Peak peak;

  /** The response's own length as a vector, without the baseline's noise. */
  final double size;

  private final EpochGrid grid;
  private final double norm;

  Template(Sums baseline, int channel, EpochGrid grid) {
    this.grid = grid;
    peak = baseline.peak(channel, 0);
    int width = grid.peakTo() - grid.peakFrom();
    norm = Math.sqrt(width * grid.meanSquare(peak.wave()));
    size = norm - width * peak.noise() * peak.noise() / norm;
  }

  /** How much of the template a wave holds, so many samples later. */
  double match(double[] wave, int shift) {
    double sum = 0;
    int end = Math.min(grid.peakTo(), wave.length - shift);
    for (int t = Math.max(grid.peakFrom(), -shift); t < end; t++) {
      sum += peak.wave()[t] * wave[t + shift];
    }
    return sum / norm;
  }

  int bestShift(double[] wave, int reach) {
    return Ranks.largest(-reach / 2, reach + 1, shift -> match(wave, shift));
  }

  /** The template's correlation with itself, so many samples later. */
  double likeness(int shift) {
    return Math.min(1, match(peak.wave(), shift) / size);
  }
}
