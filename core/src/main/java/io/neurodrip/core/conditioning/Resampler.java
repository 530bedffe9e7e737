package io.neurodrip.core.conditioning;

import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Resamples at any ratio with a Blackman-windowed sinc.
 *
 * <p>Output sample j is the signal at exactly j / rate seconds: the kernel is centred, so the
 * output waits for half of it and carries no delay. Everything from the lower Nyquist frequency up
 * is stopped by 70 dB.
 */
public final class Resampler {
  /** A Blackman window of n samples goes from pass to stop within this many cycles per n. */
  private static final double TRANSITION = 5.5;

  /** Kernel offsets tabulated per sample of the lower rate; others are interpolated. */
  private static final int PHASES = 256;

  private final Kernels kernels;
  private final double step;
  private final int half;
  private final int width;
  private final float[][] table;
  private final float[] taps;
  private final float[] history;
  private final float[] frame;

  /** The input sample in the first row of the history. */
  private long origin;

  private long nextIn;
  private long nextOut;

  /**
   * Starts at input sample {@code start}, with zeros before it.
   *
   * @param passHz the highest frequency that matters; a lower one shortens the kernel and the wait
   */
  public Resampler(
      double fromHz, double toHz, double passHz, int channels, long start, Kernels kernels) {
    this.kernels = kernels;
    step = fromHz / toHz;
    double stop = Math.min(fromHz, toHz) / 2 / fromHz;
    double pass = Math.min(0.8 * stop, passHz / fromHz);
    half = (int) Math.ceil(TRANSITION / (stop - pass) / 2);
    width = Kernels.padded(channels);
    int phases = (int) Math.ceil(PHASES / Math.max(1, step));
    table = new float[phases + 1][];
    Arrays.setAll(table, phase -> kernel((double) phase / phases, (pass + stop) / 2));
    taps = new float[2 * half];
    history = new float[4 * half * width];
    frame = new float[width];
    origin = start - half;
    nextIn = start;
    nextOut = firstOutputFrom(start, fromHz, toHz);
  }

  /** The first output sample at or after an input sample. */
  public static long firstOutputFrom(long sample, double fromHz, double toHz) {
    return (long) Math.ceil((double) sample * (toHz / fromHz) - 1e-6);
  }

  private float[] kernel(double fraction, double cutoff) {
    double[] values = new double[2 * half];
    for (int i = 0; i < values.length; i++) {
      double x = i - half + 1 - fraction;
      double angle = Math.PI * x / half;
      double sinc = x == 0 ? 2 * cutoff : Math.sin(2 * Math.PI * cutoff * x) / (Math.PI * x);
      values[i] = sinc * (0.42 + 0.5 * Math.cos(angle) + 0.08 * Math.cos(2 * angle));
    }
    double sum = Arrays.stream(values).sum();
    float[] unitGain = new float[values.length];
    for (int i = 0; i < values.length; i++) {
      unitGain[i] = (float) (values[i] / sum);
    }
    return unitGain;
  }

  /** Takes one input frame, and lends {@code out} each output frame that it completes. */
  public void push(float[] input, Consumer<float[]> out) {
    append(input);
    emit(Long.MAX_VALUE, out);
  }

  /** Holds the last input frame until the output has reached sample {@code end}. */
  public void finish(float[] last, long end, Consumer<float[]> out) {
    while (nextOut < end) {
      append(last);
      emit(end, out);
    }
  }

  private void append(float[] input) {
    if (row(nextIn) == history.length) {
      System.arraycopy(history, row(nextIn - 2L * half), history, 0, 2 * half * width);
      origin = nextIn - 2L * half;
    }
    System.arraycopy(input, 0, history, row(nextIn++), input.length);
  }

  private void emit(long end, Consumer<float[]> out) {
    for (; nextOut < end; nextOut++) {
      double position = (double) nextOut * step;
      long whole = (long) position;
      if (whole + half >= nextIn) {
        return;
      }
      double phase = (position - (double) whole) * (table.length - 1);
      int lower = Math.min((int) phase, table.length - 2);
      float share = (float) (phase - lower);
      Arrays.fill(taps, 0);
      kernels.addScaled(1 - share, table[lower], 0, taps, 0, taps.length);
      kernels.addScaled(share, table[lower + 1], 0, taps, 0, taps.length);
      kernels.multiply(taps, 0, 0, 1, taps.length, history, row(whole - half + 1), width, frame, 0);
      out.accept(frame);
    }
  }

  private int row(long sample) {
    return (int) (sample - origin) * width;
  }

  public void transfer(StateTransfer state) {
    origin = state.integer(origin);
    nextIn = state.integer(nextIn);
    nextOut = state.integer(nextOut);
    state.fill(history, row(nextIn));
  }
}
