package io.neurodrip.benchmarks;

import io.neurodrip.core.conditioning.Filters;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The detectors that one would write for a known waveform, on a recording's first channel. */
final class PlainDetectors {
  private PlainDetectors() {}

  /** The peaks of the RMS from 11 to 16 Hz over 0.4 s, where it is over 2.6 times its median. */
  static double[] spindles(Signal signal) {
    double[] size = rms(signal, new Band(11, 16), 0.4);
    return peaks(size, 2.6 * Quantiles.median(size.clone()), 0.5, signal.layout().sfreq());
  }

  /**
   * The peaks of the RMS from 5 to 20 Hz over 0.1 s, where it is over 0.3 of its 98th percentile.
   */
  static double[] beats(Signal signal) {
    double[] size = rms(signal, new Band(5, 20), 0.1);
    return peaks(
        size,
        0.3 * Quantiles.select(size.clone(), size.length, 0.98),
        0.22,
        signal.layout().sfreq());
  }

  private static double[] rms(Signal signal, Band band, double seconds) {
    double[] line =
        IntStream.range(0, signal.samples())
            .mapToDouble(t -> signal.values()[t * signal.channels()])
            .toArray();
    new Filters(signal.layout().sfreq(), band, Mains.NONE, 1)
        .applyBothWays(line, 0, line.length, true);
    Arrays.setAll(line, t -> line[t] * line[t] + (t > 0 ? line[t - 1] : 0));
    int half = (int) (seconds * signal.layout().sfreq() / 2);
    return IntStream.range(0, line.length)
        .mapToDouble(
            t -> Math.sqrt(line[Math.min(line.length - 1, t + half)] - line[Math.max(0, t - half)]))
        .toArray();
  }

  /**
   * The times of the values over a threshold that are the largest for some seconds to either side.
   */
  private static double[] peaks(double[] size, double threshold, double seconds, double sfreq) {
    int reach = (int) (seconds * sfreq);
    return IntStream.range(0, size.length)
        .filter(
            t ->
                size[t] > threshold
                    && IntStream.range(Math.max(0, t - reach), Math.min(size.length, t + reach))
                        .allMatch(i -> size[i] < size[t] || (size[i] == size[t] && i >= t)))
        .mapToDouble(t -> t / sfreq)
        .toArray();
  }
}
