package io.neurodrip.core.responses;

import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A seeded recording of coloured noise, into which a test plants what it needs. */
final class Scene {
  final Layout layout;
  final float[] values;
  final List<Stimulus> stimuli = new ArrayList<>();

  /** By its onset, the seconds by which a stimulus comes after its samples. */
  DoubleUnaryOperator lateness = onset -> 0;

  private final int channels;
  private final double seconds;
  private final Random random;

  Scene(int channels, double sfreq, double seconds, double microvolts) {
    this(channels, sfreq, seconds, microvolts, new Random(1));
  }

  Scene(int channels, double sfreq, double seconds, double microvolts, Random random) {
    this.random = random;
    this.channels = channels;
    this.seconds = seconds;
    layout =
        new Layout(
            sfreq,
            IntStream.range(0, channels)
                .mapToObj(c -> new Channel("E" + c, ChannelType.EEG, "uV"))
                .toList());
    values = new float[((int) (seconds * sfreq)) * channels];
    double[] slow = new double[channels];
    double keep = Math.exp(-2 * Math.PI * 8 / sfreq);
    for (int i = 0; i < values.length; i++) {
      int c = i % channels;
      slow[c] = keep * slow[c] + Math.sqrt(1 - keep * keep) * random.nextGaussian();
      values[i] =
          (float)
              (microvolts
                  * (slow[c] + (c > 0 ? 0.6 * slow[c - 1] : 0) + 0.4 * random.nextGaussian()));
    }
  }

  static double bell(double time, double centre, double width) {
    return Math.exp(-Math.pow((time - centre) / width, 2) / 2);
  }

  /** A trough of 10 µV at 0.11 s, and a smaller peak after it. */
  static double wave(double time) {
    return 5 * bell(time, 0.19, 0.03) - 10 * bell(time, 0.11, 0.018);
  }

  /** Stimuli whose labels are drawn at random, with intervals between two bounds. */
  Scene stimulated(double least, double most, String... labels) {
    for (double onset = 1;
        onset < seconds - 2;
        onset += least + (most - least) * random.nextDouble()) {
      stimuli.add(new Stimulus(onset, labels[random.nextInt(labels.length)]));
    }
    return this;
  }

  /** Adds a wave, by its stimulus's onset and the time since, with a weight for each channel. */
  Scene planted(String label, IntToDoubleFunction map, DoubleBinaryOperator wave) {
    for (Stimulus one : stimuli) {
      for (int t = (int) Math.ceil(one.onset() * layout.sfreq());
          one.label().equals(label) && t < Math.min(seconds, one.onset() + 0.8) * layout.sfreq();
          t++) {
        double value = wave.applyAsDouble(one.onset(), t / layout.sfreq() - one.onset());
        for (int c = 0; c < channels; c++) {
          values[t * channels + c] += (float) (value * map.applyAsDouble(c));
        }
      }
    }
    return this;
  }

  /** Replaces one channel's values for a while. */
  Scene damaged(int channel, double from, double to, ToDoubleFunction<Random> value) {
    for (int t = (int) (from * layout.sfreq()); t < to * layout.sfreq(); t++) {
      values[t * channels + channel] = (float) value.applyAsDouble(random);
    }
    return this;
  }

  /** Adds a function of time to every channel for a while. */
  Scene disturbed(double from, double to, DoubleUnaryOperator value) {
    for (int i = channels * (int) (from * layout.sfreq());
        i < Math.min(values.length, to * layout.sfreq() * channels);
        i++) {
      int sample = i / channels;
      values[i] += (float) value.applyAsDouble(sample / layout.sfreq());
    }
    return this;
  }

  Monitor played() {
    return played(AverageSettings.DEFAULTS, () -> 1000, monitor -> {});
  }

  /** In blocks of given sizes, before each of which a test may act. */
  Monitor played(AverageSettings options, IntSupplier blockSize, Consumer<Monitor> act) {
    Monitor monitor = new Monitor(layout, options);
    ToDoubleFunction<Stimulus> arrival = one -> one.onset() + lateness.applyAsDouble(one.onset());
    Deque<Stimulus> coming =
        new ArrayDeque<>(stimuli.stream().sorted(Comparator.comparingDouble(arrival)).toList());
    Block all = new Block(0, Double.NaN, channels, values);
    for (long first = 0; first < all.end(); ) {
      Block block = all.slice(first, Math.min(all.end(), first + blockSize.getAsInt()));
      first = block.end();
      act.accept(monitor);
      while (!coming.isEmpty()
          && arrival.applyAsDouble(coming.element()) < (double) first / layout.sfreq()) {
        monitor.add(coming.remove());
      }
      monitor.push(block);
    }
    monitor.responses.finish(seconds);
    return monitor;
  }
}
