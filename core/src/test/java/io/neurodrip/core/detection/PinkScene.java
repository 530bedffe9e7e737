package io.neurodrip.core.detection;

import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Flattening;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Simulated EEG: many sources whose power falls with frequency, to which waveforms are added. */
final class PinkScene {
  static final int RATE = 128;

  final Layout layout;
  private final int channels;
  private final float[] values;
  private final Random random;

  /** The background has a standard deviation of about 20 µV. */
  PinkScene(int channels, int seconds) {
    this(channels, seconds, 1);
  }

  PinkScene(int channels, int seconds, int seed) {
    random = new Random(seed);
    this.channels = channels;
    layout =
        new Layout(
            RATE,
            IntStream.range(0, channels)
                .mapToObj(c -> new Channel("E" + c, ChannelType.EEG, "uV"))
                .toList());
    values = Lines.of(channels * seconds * RATE, i -> random.nextGaussian());
    Flattening reddening = Flattening.of(1.5, 0.5, 50, RATE).inverse();
    int sources = Math.min(channels, 12);
    for (int source = 0; source < sources; source++) {
      float[] line =
          Lines.unit(reddening.apply(Lines.of(seconds * RATE, t -> random.nextGaussian())));
      double size = 20 * Math.sqrt((double) line.length * channels / sources);
      add(pattern(), 0, seconds, time -> size * line[(int) Math.round(time * RATE)]);
    }
  }

  static double bell(double x) {
    return Math.exp(-x * x / 2);
  }

  /** Random weights with a norm of 1, of which the first is positive. */
  float[] pattern() {
    float[] weights = Lines.of(channels, c -> random.nextGaussian());
    return Lines.unit(Lines.scaled(weights, weights[0]));
  }

  private void add(float[] pattern, double from, double to, DoubleUnaryOperator wave) {
    for (int t = (int) (from * RATE); t < to * RATE; t++) {
      double value = wave.applyAsDouble((double) t / RATE);
      for (int c = 0; c < channels; c++) {
        values[t * channels + c] += (float) (pattern[c] * value);
      }
    }
  }

  /** Adds a wave, given by the seconds from its peak, every so many seconds or up to twice that. */
  double[] plant(float[] pattern, double from, double every, DoubleUnaryOperator wave) {
    double end = (double) values.length / channels / RATE - 3;
    double[] times =
        DoubleStream.iterate(
                from, time -> time < end, time -> time + every * (1 + random.nextDouble()))
            .toArray();
    Arrays.stream(times)
        .forEach(
            peak -> add(pattern, peak - 1.5, peak + 1.5, time -> wave.applyAsDouble(time - peak)));
    return times;
  }

  Block between(double from, double to) {
    return new Block(0, Double.NaN, channels, values)
        .slice((long) (from * RATE), (long) (to * RATE));
  }

  /** What is learned from the first two minutes, with no option set. */
  Dictionary learn(Stimulus... examples) {
    Learner learner =
        new Learner(Map.of("scene", layout), LearningSettings.DEFAULTS, DetectorSettings.DEFAULTS);
    learner.begin(layout, List.of(), List.of(examples)).accept(between(0, 120));
    return learner.learn(false, share -> {}).dictionary();
  }
}
