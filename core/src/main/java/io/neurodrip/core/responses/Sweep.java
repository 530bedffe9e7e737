package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What one channel of a muscle did after one stimulus. Sizes are in its readable unit.
 *
 * @param amplitude from peak to peak
 * @param noise the same over as long a time before the stimulus
 * @param onset the time at which the potential leaves its level; {@code peak} and {@code trough}
 *     are those of its extremes
 * @param wave from the stimulus on, with zeros before its window, in at most 250 values that lie
 *     {@code step} seconds apart
 */
record Sweep(
    double amplitude,
    double noise,
    double onset,
    double peak,
    double trough,
    double step,
    double[] wave) {
  static final Sweep NONE = new Sweep(0, 0, 0, 0, 0, 1, new double[0]);

  /** A whole number of cycles at 50 and at 60 Hz. */
  private static final double HUM_SECONDS = 0.1;

  /** The signal that must precede a stimulus, for the hum to be taken out. */
  static final double LEAD_SECONDS = 2 * HUM_SECONDS;

  private static final int MAX_VALUES = 250;

  /**
   * Pulses of a train lie at most this far apart, and the last one at most this long after the
   * first.
   */
  private static final double MAX_PULSE_GAP = 0.0055;

  private static final double MAX_TRAIN_SECONDS = 0.045;
  private static final double PULSE_SECONDS = 0.002;

  /**
   * A wave that rises and falls by some height spans at most this many times that. A decay has no
   * such height.
   */
  private static final double MAX_SWING = 2.5;

  /**
   * Measures a line that starts {@link #LEAD_SECONDS} before its stimulus. There is no sweep if
   * samples are missing or the channel is flat.
   *
   * @param window in which the potential lies
   * @param shown the seconds of the wave
   */
  static Optional<Sweep> of(double[] recorded, double sfreq, Span window, double shown) {
    int zero = (int) Math.round(LEAD_SECONDS * sfreq);
    int to = zero + (int) (window.to() * sfreq);
    int quietTo = zero - (int) Math.ceil(PULSE_SECONDS * sfreq);
    int quietFrom =
        quietTo - (int) (Math.min(0.8 * HUM_SECONDS, window.to() - window.from()) * sfreq);
    double[] line = withoutHum(recorded, (int) Math.round(HUM_SECONDS * sfreq), quietFrom, quietTo);
    double noise = swing(line, quietFrom, quietTo);

    int from =
        Math.max(
            zero + (int) Math.ceil(window.from() * sfreq),
            trainEnd(line, zero, quietFrom, quietTo, sfreq));
    if (from >= to || Double.isNaN(noise) || !(swing(line, from, to) > 0)) {
      return Optional.empty();
    }
    removeTail(
        line,
        from,
        (int) Math.ceil(PULSE_SECONDS * sfreq),
        Quantiles.median(Arrays.copyOfRange(line, quietFrom, quietTo)),
        noise);
    double amplitude =
        Math.min(
            swing(line, from, to),
            MAX_SWING * Math.max(height(line, from, to, 1), height(line, from, to, -1)));
    double level =
        Quantiles.median(
            Arrays.copyOfRange(line, from, Math.min(to, from + 1 + (int) (0.001 * sfreq))));
    int onset = from;
    while (onset < to - 1 && Math.abs(line[onset] - level) < amplitude / 6) {
      onset++;
    }
    while (onset > from
        && Math.abs(line[onset - 1] - level) > Math.max(amplitude / 40, noise / 2)) {
      onset--;
    }
    int stride = (int) Math.ceil(shown * sfreq / MAX_VALUES);
    double[] wave =
        IntStream.range(0, (int) (shown * sfreq / stride))
            .mapToDouble(i -> zero + i * stride < from ? 0 : line[zero + i * stride] - level)
            .map(value -> Double.isNaN(value) ? 0 : value)
            .toArray();
    return Optional.of(
        new Sweep(
            amplitude,
            noise,
            (onset - zero) / sfreq,
            (Ranks.largest(onset, to, t -> line[t]) - zero) / sfreq,
            (Ranks.largest(onset, to, t -> -line[t]) - zero) / sfreq,
            stride / sfreq,
            wave));
  }

  /**
   * A line less its own repeating past, if that makes the time before the stimulus much quieter.
   */
  private static double[] withoutHum(double[] line, int period, int quietFrom, int quietTo) {
    double[] less = line.clone();
    for (int t = period; t < line.length; t++) {
      // The first period is the model, as it lies before the artifact and the potential.
      less[t] -= line[t % period];
    }
    return swing(less, quietFrom, quietTo) < 0.6 * swing(line, quietFrom, quietTo) ? less : line;
  }

  /**
   * If the line is still decaying towards its resting level at a sample, takes that decay out from
   * there on.
   */
  private static void removeTail(double[] line, int from, int lag, double rest, double noise) {
    double first = line[from] - rest;
    double ratio = (line[Math.min(line.length - 1, from + lag)] - rest) / first;
    for (int t = from;
        t < line.length && Math.abs(first) > 3 * noise && ratio > 0 && ratio < 1;
        t++) {
      line[t] -= first * Math.pow(ratio, (double) (t - from) / lag);
    }
  }

  /** From the least value to the largest; NaN if one is missing. */
  private static double swing(double[] line, int from, int to) {
    DoubleSummaryStatistics all = Arrays.stream(line, from, to).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  /** The most by which the line, times a sign, rises to some value and falls from it again. */
  private static double height(double[] line, int from, int to, int sign) {
    double[] lowestAfter = new double[to - from];
    double lowest = Double.POSITIVE_INFINITY;
    for (int t = to - 1; t >= from; t--) {
      lowest = lowestAfter[t - from] = Math.min(lowest, sign * line[t]);
    }
    double height = 0;
    lowest = Double.POSITIVE_INFINITY;
    for (int t = from; t < to; t++) {
      lowest = Math.min(lowest, sign * line[t]);
      height = Math.max(height, sign * line[t] - Math.max(lowest, lowestAfter[t - from]));
    }
    return height;
  }

  /**
   * The sample after the artifact of the stimulus. Its later pulses are known by edges that are
   * about as sharp as the first pulse's, and reach no further from the level than that.
   */
  private static int trainEnd(double[] line, int zero, int quietFrom, int quietTo, double sfreq) {
    IntToDoubleFunction bend = t -> Math.abs(line[t - 1] - 2 * line[t] + line[t + 1]);
    int pulse = (int) Math.ceil(PULSE_SECONDS * sfreq);
    double edge =
        IntStream.rangeClosed(quietTo, zero + pulse).mapToDouble(bend).max().orElseThrow();
    if (!(edge
        > 4 * IntStream.range(quietFrom + 1, quietTo - 1).mapToDouble(bend).max().orElse(0))) {
      return zero;
    }
    double reach = 2 * swing(line, quietTo, zero + pulse + 1);
    int last = zero;
    int end = Math.min(line.length - 1, zero + (int) (MAX_TRAIN_SECONDS * sfreq));
    for (int t = zero;
        t < end
            && t <= last + pulse / 2 + MAX_PULSE_GAP * sfreq
            && !(Math.abs(line[t] - line[quietTo - 1]) > reach);
        t++) {
      last = bend.applyAsDouble(t) > edge / 2 ? t : last;
    }
    return last + pulse;
  }

  Sweep transfer(StateTransfer state) {
    double[] moved = Arrays.copyOf(wave, state.integer(wave.length));
    state.fill(moved);
    return new Sweep(
        state.real(amplitude),
        state.real(noise),
        state.real(onset),
        state.real(peak),
        state.real(trough),
        state.real(step),
        moved);
  }
}
