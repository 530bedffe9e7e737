package io.neurodrip.core.coding;

import io.neurodrip.core.statistics.Quantiles;
import java.util.stream.IntStream;

/**
 * A λ that suits a signal. A share of the largest correlation would be set by the worst artifact.
 */
public final class Lambda {
  /** λ in robust standard deviations of an atom's correlation with the signal, for any atoms. */
  public static final double FOREIGN = 2;

  /** The same for atoms learned from this signal, which correlate with its background far more. */
  public static final double LEARNED = 1.2;

  /**
   * Where the background is white, nothing in it is a waveform: λ is this many of its deviations.
   */
  private static final double WHITE_DEVIATIONS = 4.5;

  /** Over a silent background that would be near zero, so λ is at least this share of a peak. */
  public static final double PEAK_SHARE = 0.2;

  /** Peaks are taken over this many atom lengths, and the upper quartile of them counts. */
  private static final int PEAK_LENGTHS = 4;

  private static final double PEAK_QUANTILE = 0.75;

  private Lambda() {}

  /** From the correlations at some ascending positions of the frames, at least one. */
  public static double of(Codebook book, float[] frames, int[] positions, double deviations) {
    float[] correlations = book.correlate(frames, positions[positions.length - 1] + book.length);
    double[] spreads = new double[book.count];
    double[] peaks = new double[(positions.length - 1) / (PEAK_LENGTHS * book.length) + 1];
    double[] sizes = new double[positions.length];
    for (int k = 0; k < book.count; k++) {
      for (int i = 0; i < positions.length; i++) {
        sizes[i] = Math.abs(correlations[positions[i] * book.count + k]);
        int stretch = i / (PEAK_LENGTHS * book.length);
        peaks[stretch] = Math.max(peaks[stretch], sizes[i]);
      }
      spreads[k] = Quantiles.median(sizes) / Quantiles.NORMAL_MAD;
    }
    double reg =
        Math.max(
            deviations * Quantiles.median(spreads),
            PEAK_SHARE * Quantiles.select(peaks, peaks.length, PEAK_QUANTILE));
    return Math.max(
        Math.max(reg, WHITE_DEVIATIONS * whiteLevel(book, frames, positions)), Float.MIN_NORMAL);
  }

  /** The correlation that an atom would have with the part of the signal that is white noise. */
  private static double whiteLevel(Codebook book, float[] frames, int[] positions) {
    double[] steps = new double[positions.length];
    double[] levels = new double[book.channels];
    for (int c = 0; c < levels.length; c++) {
      for (int i = 0; i < steps.length; i++) {
        int at = positions[i] * book.channels + c;
        steps[i] = book.length > 1 ? Math.abs(frames[at + book.channels] - frames[at]) : 0;
      }
      levels[c] = Quantiles.median(steps) / Quantiles.NORMAL_MAD / Math.sqrt(2);
    }
    double[] norms =
        IntStream.range(0, book.count)
            .mapToDouble(k -> Math.sqrt(book.autocorrelation(k, 0)))
            .toArray();
    return Quantiles.select(levels, levels.length, 0.5 + 0.5 / levels.length)
        * Quantiles.median(norms);
  }
}
