package io.neurodrip.core.vitals;

import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.jtransforms.fft.DoubleFFT_1D;

/**
 * Measures the suppression ratio and the spectral edge, each as the median over the channels.
 *
 * <p>A channel counts only in the segments in which it had no fault, so a lead that is off never
 * looks like a quiet brain.
 */
final class TrendMeter {
  private static final double SEGMENT_SECONDS = 2.1;
  private static final int RATIO_SEGMENTS = 30;
  private static final int EDGE_SEGMENTS = 5;
  private static final double QUIET_VOLTS = 5e-6;
  private static final double QUIET_SECONDS = 0.5;

  /** Every amplifier has more noise than this. */
  private static final double DEAD_VOLTS = 5e-8;

  private static final double EDGE_SHARE = 0.95;

  private final double sfreq;
  private final int size;
  private final DoubleFFT_1D transform;
  private final double[] window;

  /** Per channel: the open segment; its quiet run, and its suppressed and faulty samples. */
  private final double[][] segments;

  private final int[] run;
  private final int[] suppressed;
  private final int[] faulty;

  /** Per channel, rings of each segment's suppressed share and edge; NaN for a faulty one. */
  private final double[][] shares;

  private final double[][] edges;
  private int filled;
  private long closed;

  TrendMeter(double sfreq, int channels) {
    this.sfreq = sfreq;
    size = (int) Math.round(SEGMENT_SECONDS * sfreq);
    transform = new DoubleFFT_1D(2L * Integer.highestOneBit(size));
    window =
        IntStream.range(0, size)
            .mapToDouble(t -> Math.pow(Math.sin(Math.PI * (t + 0.5) / size), 2))
            .toArray();
    segments = new double[channels][size];
    run = new int[channels];
    suppressed = new int[channels];
    faulty = new int[channels];
    shares = new double[channels][RATIO_SEGMENTS];
    edges = new double[channels][EDGE_SEGMENTS];
  }

  void add(int channel, float volts, boolean fault) {
    int needed = (int) Math.ceil(QUIET_SECONDS * sfreq);
    segments[channel][filled] = volts;
    faulty[channel] += fault ? 1 : 0;
    run[channel] =
        !fault && Math.abs(volts) <= QUIET_VOLTS ? Math.min(run[channel] + 1, needed + 1) : 0;
    suppressed[channel] += run[channel] == needed ? needed : run[channel] > needed ? 1 : 0;
  }

  /** Ends a sample of every channel, which may complete a trend. */
  @Nullable Trend endSample(double time) {
    if (++filled < size) {
      return null;
    }
    for (int c = 0; c < run.length; c++) {
      boolean good =
          faulty[c] == 0
              && Arrays.stream(segments[c]).anyMatch(volts -> Math.abs(volts) > DEAD_VOLTS);
      shares[c][(int) (closed % RATIO_SEGMENTS)] =
          good ? (double) suppressed[c] / size : Double.NaN;
      edges[c][(int) (closed % EDGE_SEGMENTS)] = good ? edge(segments[c]) : Double.NaN;
    }
    Arrays.fill(suppressed, 0);
    Arrays.fill(faulty, 0);
    filled = 0;
    closed++;
    return new Trend(Seconds.rounded(time), Math.min(1, overChannels(shares)), overChannels(edges));
  }

  private double edge(double[] segment) {
    double[] line = new double[2 * Integer.highestOneBit(size)];
    Arrays.setAll(line, t -> t < size ? segment[t] * window[t] : 0);
    transform.realForward(line);
    double perBin = sfreq / line.length;
    int first = (int) Math.ceil(Vitals.BAND.low() / perBin);
    double[] below =
        IntStream.range(first, (int) Math.min(line.length / 2.0, Vitals.BAND.high() / perBin + 1))
            .mapToDouble(
                bin -> line[2 * bin] * line[2 * bin] + line[2 * bin + 1] * line[2 * bin + 1])
            .toArray();
    for (int bin = 1; bin < below.length; bin++) {
      below[bin] += below[bin - 1];
    }
    return (first + Sorted.countUpTo(below, EDGE_SHARE * below[below.length - 1])) * perBin;
  }

  /** A channel needs half of its segments, and at the start a few. */
  private double overChannels(double[][] rings) {
    double[] means =
        Arrays.stream(rings)
            .map(
                ring ->
                    Arrays.stream(ring, 0, (int) Math.min(closed, ring.length))
                        .filter(Double::isFinite)
                        .summaryStatistics())
            .filter(
                good ->
                    2 * good.getCount()
                        >= Math.max(EDGE_SEGMENTS, Math.min(closed, rings[0].length)))
            .mapToDouble(DoubleSummaryStatistics::getAverage)
            .toArray();
    return means.length == 0 ? Double.NaN : Quantiles.median(means);
  }

  void transfer(StateTransfer state) {
    Stream.of(segments, shares, edges).flatMap(Arrays::stream).forEach(state::fill);
    List.of(run, suppressed, faulty).forEach(state::fill);
    filled = state.integer(filled);
    closed = state.integer(closed);
  }
}
