package io.neurodrip.core.learning;

import io.neurodrip.core.events.Lines;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** What a waveform looks like. */
final class WaveShape {
  /** Where its spectrum peaks. */
  final double peakHz;

  /** Whether it has two cycles or more, with most of its power near that peak. */
  final boolean oscillates;

  /** How long its largest wave is over half of its height, in seconds. */
  final double width;

  /** The share of its energy that lies within 50 ms of its peak. */
  final double focus;

  WaveShape(float[] waveform, double sfreq) {
    double[] power = spectrum(waveform);
    int top = Ranks.largest(0, power.length, bin -> power[bin]);
    double between =
        top == 0 || top == power.length - 1
            ? 0
            : (power[top - 1] - power[top + 1])
                / (2 * (power[top - 1] - 2 * power[top] + power[top + 1]));
    peakHz = (top + between) * sfreq / 2 / power.length;
    double nearPeak =
        IntStream.range(0, power.length)
            .filter(bin -> Math.abs(bin - top) <= 0.3 * top)
            .mapToDouble(bin -> power[bin])
            .sum();
    oscillates =
        nearPeak > 0.65 * Arrays.stream(power).sum()
            && peakHz * Math.min(waveform.length, 1.5 * span(waveform)) / sfreq >= 2;
    int peak = Lines.peak(waveform);
    focus =
        IntStream.range(0, waveform.length)
                .filter(t -> Math.abs(t - peak) <= 0.05 * sfreq)
                .mapToDouble(t -> waveform[t] * waveform[t])
                .sum()
            / Lines.dot(waveform, waveform);
    IntPredicate isHigh = t -> t >= 0 && t < waveform.length && waveform[t] / waveform[peak] > 0.5;
    width =
        (double)
                (IntStream.iterate(peak, isHigh, t -> t - 1).count()
                    + IntStream.iterate(peak + 1, isHigh, t -> t + 1).count())
            / sfreq;
  }

  /** The samples that hold all but a twentieth of the energy at each end. */
  private static long span(float[] waveform) {
    double[] before =
        IntStream.range(0, waveform.length).mapToDouble(t -> waveform[t] * waveform[t]).toArray();
    Arrays.parallelPrefix(before, Double::sum);
    double total = before[before.length - 1];
    return Arrays.stream(before)
        .filter(energy -> energy > total / 20 && energy < total * 19 / 20)
        .count();
  }

  private static double[] spectrum(float[] waveform) {
    double[] line = new double[8 * Integer.highestOneBit(waveform.length)];
    Arrays.setAll(line, t -> t < waveform.length ? waveform[t] : 0);
    new DoubleFFT_1D(line.length).realForward(line);
    line[1] = 0;
    return IntStream.range(0, line.length / 2)
        .mapToDouble(bin -> line[2 * bin] * line[2 * bin] + line[2 * bin + 1] * line[2 * bin + 1])
        .toArray();
  }
}
