package io.neurodrip.core.vitals;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;

/** Each second, every channel's spectrum of the last 2 s: less its mean, under a Hann window. */
final class Periodograms {
  /** Nine, which overlap by half, are Welch's estimate over 10 s. */
  private static final int AVERAGED = 9;

  private final int size;
  private final DoubleFFT_1D transform;
  private final double[] window;
  private final double toDensity;

  /** Per channel: a ring of samples in volts, and how many of the newest had no fault. */
  private final float[][] samples;

  private final int[] sound;

  /** Per channel, a ring of the last spectra. */
  private final Spectrum[][] recent;

  private int next;
  private int turn;

  Periodograms(double sfreq, int channels) {
    size = (int) Math.round(sfreq / Spectrum.STEP_HZ);
    transform = new DoubleFFT_1D(size);
    window =
        IntStream.range(0, size)
            .mapToDouble(t -> Math.pow(Math.sin(Math.PI * t / size), 2))
            .toArray();
    toDensity = 2e12 / sfreq / Arrays.stream(window).map(weight -> weight * weight).sum();
    samples = new float[channels][size];
    sound = new int[channels];
    recent = new Spectrum[channels][AVERAGED];
    Arrays.stream(recent).forEach(ring -> Arrays.setAll(ring, i -> Spectrum.unknown()));
  }

  void add(float[] volts, boolean[] faulty) {
    for (int c = 0; c < sound.length; c++) {
      samples[c][next] = volts[c];
      sound[c] = faulty[c] ? 0 : Math.min(size, sound[c] + 1);
    }
    next = (next + 1) % size;
  }

  /** Ends a second, and returns a spectrum per channel. Faults are bridged in them. */
  List<Spectrum> endSecond() {
    turn = (turn + 1) % AVERAGED;
    List<Spectrum> spectra = Arrays.stream(samples).map(this::periodogram).toList();
    for (int c = 0; c < sound.length; c++) {
      recent[c][turn] = sound[c] == size ? spectra.get(c) : Spectrum.unknown();
    }
    return spectra;
  }

  /** The newest spectra, of which those with a fault are unknown. */
  List<Spectrum> sound() {
    return Arrays.stream(recent).map(ring -> ring[turn]).toList();
  }

  private Spectrum periodogram(float[] ring) {
    double[] line = new double[size];
    double mean = 0;
    for (float value : ring) {
      mean += value;
    }
    mean /= size;
    for (int t = 0; t < size; t++) {
      line[t] = (ring[next + t < size ? next + t : next + t - size] - mean) * window[t];
    }
    transform.realForward(line);
    double[] density = new double[Spectrum.BINS];
    for (int bin = 1; bin < Math.min(density.length, size / 2); bin++) {
      density[bin] =
          toDensity * (line[2 * bin] * line[2 * bin] + line[2 * bin + 1] * line[2 * bin + 1]);
    }
    return new Spectrum(density);
  }

  /** A channel's spectrum over the last 10 s, if a third of that was sound. */
  Spectrum average(int channel) {
    return Spectrum.mean(List.of(recent[channel]), AVERAGED / 3);
  }

  void transfer(StateTransfer state) {
    Arrays.stream(samples).forEach(state::fill);
    state.fill(sound);
    Arrays.stream(recent).flatMap(Arrays::stream).forEach(one -> state.fill(one.density()));
    next = state.integer(next);
    turn = state.integer(turn);
  }
}
