package io.neurodrip.benchmarks;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A dictionary, and a signal that it explains in part, of any size. The signal repeats every {@link
 * #LOOP_SECONDS}.
 */
final class Load {
  static final int LOOP_SECONDS = 60;

  private static final double DICTIONARY_RATE = 128;

  final Layout layout;
  final Dictionary dictionary;
  private final float[] values;
  private final int channels;

  /** Each atom occurs every 2 s or so, and the first two also answer a stimulus each. */
  Load(int channels, double sfreq, int atoms, double length) {
    this.channels = channels;
    SplittableRandom random = new SplittableRandom(0);
    layout =
        new Layout(
            sfreq,
            IntStream.range(0, channels)
                .mapToObj(c -> new Channel("E" + c, ChannelType.EEG, "uV"))
                .toList());
    float[][] u =
        IntStream.range(0, atoms)
            .mapToObj(k -> unit(random.doubles(channels, -1, 1).toArray()))
            .toArray(float[][]::new);
    float[][] v =
        IntStream.range(0, atoms)
            .mapToObj(k -> unit(wave(k, length, DICTIONARY_RATE)))
            .toArray(float[][]::new);
    dictionary =
        new Dictionary(
            new Atoms.RankOne(u, v),
            DICTIONARY_RATE,
            layout.names(),
            new Band(1, 30),
            new double[0],
            null);
    values = new float[(int) (LOOP_SECONDS * sfreq) * channels];
    float keep = (float) Math.exp(-2 * Math.PI * 5 / sfreq);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (i < channels ? 0 : keep * values[i - channels])
              + (float) (10 * Math.sqrt(1 - keep * keep) * random.nextGaussian());
    }
    for (int k = 0; k < atoms; k++) {
      String answered = k < 2 ? label(k) : "";
      double[] wave = wave(k, length, sfreq);
      double[] starts =
          DoubleStream.concat(
                  random.doubles(LOOP_SECONDS / 2, 0, LOOP_SECONDS),
                  IntStream.range(0, LOOP_SECONDS)
                      .filter(second -> label(second).equals(answered))
                      .mapToDouble(
                          second -> stimulus(second).onset() + 0.1 + 0.02 * random.nextGaussian()))
              .toArray();
      for (double start : starts) {
        for (int i = 0, at = (int) (start * sfreq) * channels; i < wave.length * channels; i++) {
          values[(at + i) % values.length] +=
              (float) (60 * wave[i / channels] * u[k][i % channels]);
        }
      }
    }
  }

  private static double[] wave(int atom, double length, double sfreq) {
    int samples = (int) (length * sfreq);
    return IntStream.range(0, samples)
        .mapToDouble(
            t ->
                Math.pow(Math.sin(Math.PI * t / samples), 2)
                    * Math.cos(2 * Math.PI * (3 + atom % 20) * t / sfreq))
        .toArray();
  }

  private static float[] unit(double[] raw) {
    double norm = Math.sqrt(Arrays.stream(raw).map(value -> value * value).sum());
    float[] scaled = new float[raw.length];
    IntStream.range(0, raw.length).forEach(i -> scaled[i] = (float) (raw[i] / norm));
    return scaled;
  }

  private static String label(int second) {
    return second % 2 == 0 ? "tone" : "touch";
  }

  /** There is one in each second. */
  static Stimulus stimulus(int second) {
    return new Stimulus(second + second * 37 % LOOP_SECONDS / 200.0, label(second));
  }

  /** A block, whose size must divide the loop. */
  Block block(long index, int size) {
    int from = (int) (index * size * channels % values.length);
    return new Block(
        index * size,
        Double.NaN,
        channels,
        Arrays.copyOfRange(values, from, from + size * channels));
  }
}
