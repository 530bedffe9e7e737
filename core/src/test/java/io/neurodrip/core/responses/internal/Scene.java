package io.neurodrip.core.responses.internal;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateWriter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntSupplier;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** A seeded recording of coloured noise, into which a test plants what it needs. */
final class Scene {
  final Layout layout;
  final float[] values;
  final List<Stimulus> stimuli = new ArrayList<>();

  /** The seconds by which stimuli come after their samples. */
  double lateness;

  private final int channels;
  private final double seconds;
  private final Random random = new Random(1);

  /** What a monitor made of it. */
  static final class Seen implements ResponseMonitor.Results {
    final List<Trial> trials = new ArrayList<>();
    final List<Alert> alerts = new ArrayList<>();
    final List<String> notices = new ArrayList<>();
    List<LabelState> states;

    @Override
    public void trial(Trial trial) {
      trials.add(trial);
    }

    @Override
    public void report() {}

    @Override
    public void notice(String message) {
      notices.add(message);
    }

    /** Each alert's key, with a minus before one that cleared. */
    List<String> story() {
      return alerts.stream()
          .map(alert -> (alert.active() ? "" : "-") + alert.subject().key())
          .toList();
    }

    ResponseFit fit(String label, double from, double to) {
      return ResponseFit.byLabel(
              trials.stream()
                  .filter(one -> one.stimulus().onset() >= from && one.stimulus().onset() < to)
                  .toList(),
              List.of(label))
          .get(0);
    }
  }

  Scene(int channels, double sfreq, double seconds, double microvolts) {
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
          one.label().equals(label) && t < (one.onset() + 0.8) * layout.sfreq();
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

  Seen played() {
    return played(AverageSettings.DEFAULTS, () -> 1000, () -> false);
  }

  /** In blocks of given sizes, after each of which it may be saved and restored. */
  Seen played(AverageSettings options, IntSupplier blockSize, BooleanSupplier restarts) {
    Seen seen = new Seen();
    AlertBoard board =
        new AlertBoard(AlertRules.DEFAULTS, (change, alert) -> seen.alerts.add(alert));
    Supplier<ResponseMonitor> blank =
        () ->
            new ResponseMonitor(layout, DetectorSettings.DEFAULTS, options, List.of(), board, seen);
    ResponseMonitor monitor = blank.get();
    Deque<Stimulus> coming = new ArrayDeque<>(stimuli);
    Block all = new Block(0, Double.NaN, channels, values);
    for (long first = 0; first < all.end(); ) {
      Block block = all.slice(first, Math.min(all.end(), first + blockSize.getAsInt()));
      first = block.end();
      double complete = (double) first / layout.sfreq();
      while (!coming.isEmpty() && coming.element().onset() < complete - lateness) {
        monitor.add(coming.remove());
      }
      monitor.push(block);
      monitor.advance(complete);
      if (restarts.getAsBoolean()) {
        StateWriter saved = new StateWriter();
        monitor.transfer(saved);
        monitor = blank.get();
        monitor.transfer(new StateReader(saved.toBytes()));
      }
    }
    monitor.finish(seconds);
    seen.states = monitor.states();
    return seen;
  }
}
