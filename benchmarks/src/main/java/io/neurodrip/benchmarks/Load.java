package io.neurodrip.benchmarks;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simd.Kernels;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A dictionary, and a signal that it explains in part, of any size. All but its responses repeat
 * every {@link #LOOP_SECONDS}.
 */
final class Load {
  static final int LOOP_SECONDS = 61;

  private static final double DICTIONARY_RATE = 128;

  final Layout layout;
  final Dictionary dictionary;
  private final float[] values;
  private final int channels;

  /** By label, as samples × channels. */
  private final float[][] responses = new float[2][];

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
    values = new float[((int) (LOOP_SECONDS * sfreq)) * channels];
    float keep = (float) Math.exp(-2 * Math.PI * 5 / sfreq);
    for (int i = 0; i < values.length; i++) {
      values[i] =
          (i < channels ? 0 : keep * values[i - channels])
              + (float) (10 * Math.sqrt(1 - keep * keep) * random.nextGaussian());
    }
    for (int k = 0; k < atoms; k++) {
      double[] wave = wave(k, length, sfreq);
      float[] occurrence = new float[wave.length * channels];
      for (int i = 0; i < occurrence.length; i++) {
        occurrence[i] = (float) (60 * wave[i / channels] * u[k][i % channels]);
      }
      if (k < responses.length) {
        responses[k] =
            Arrays.copyOf(occurrence, Math.min(occurrence.length, ((int) sfreq) * channels));
      }
      for (double start : random.doubles(LOOP_SECONDS / 2, 0, LOOP_SECONDS - length).toArray()) {
        Kernels.best()
            .addScaled(
                1f, occurrence, 0, values, ((int) (start * sfreq)) * channels, occurrence.length);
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
    return new Stimulus(second + new SplittableRandom(second).nextDouble(0.5), label(second));
  }

  /** A block, whose size must divide the loop. */
  Block block(long index, int size) {
    int from = (int) (index * size * channels % values.length);
    float[] part = Arrays.copyOfRange(values, from, from + size * channels);
    long first = index * size;
    for (int second = Math.max(0, (int) ((double) first / layout.sfreq()) - 1);
        second * layout.sfreq() < (double) (first + size);
        second++) {
      float[] response = responses[second % 2];
      long start =
          ((long)
                      ((stimulus(second).onset()
                              + 0.1
                              + 0.02 * new SplittableRandom(~second).nextGaussian())
                          * layout.sfreq())
                  - first)
              * channels;
      int at = (int) Math.max(0, start);
      int count = (int) Math.min(part.length, start + response.length) - at;
      if (count > 0) {
        Kernels.best().addScaled(1f, response, (int) (at - start), part, at, count);
      }
    }
    return new Block(first, Double.NaN, channels, part);
  }
}
