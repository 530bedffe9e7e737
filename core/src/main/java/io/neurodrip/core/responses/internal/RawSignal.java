package io.neurodrip.core.responses.internal;

import io.neurodrip.core.epochs.internal.Tape;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * Holds a recording's samples until the stimuli among them are known, and hands them on in steps,
 * in readable units, with stimulus artifacts bridged and missing values held.
 */
final class RawSignal {
  static final double STEP_SECONDS = 0.25;

  /** 128 MiB. Only samples that run far ahead of their stimuli come near it. */
  private static final int MAX_VALUES = 1 << 25;

  /** No measurement is this large, and sums of its squares would not fit a float. */
  private static final float ABSURD = 1e12f;

  /**
   * One step's samples.
   *
   * @param values sample by sample
   * @param roughness per channel, the mean squared change; NaN if a value was missing
   */
  record Step(long first, float[] values, double[] roughness) {}

  final double sfreq;
  final int channels;
  private final int[] picked;
  private final float[] toReadable;
  private final Tape tape;
  private final float[] frame;

  /** The last value handed on, and what is taken from each channel so that it resumes there. */
  private final float[] held;

  private final float[] offset;

  RawSignal(Layout layout, int[] picked) {
    this.picked = picked;
    sfreq = layout.sfreq();
    channels = picked.length;
    tape = new Tape(channels, MAX_VALUES);
    toReadable = new float[channels];
    for (int c = 0; c < channels; c++) {
      String unit = layout.channels().get(picked[c]).unit();
      toReadable[c] = (float) (Unit.parse(unit).factor() / Unit.readable(unit).factor());
    }
    frame = new float[channels];
    held = new float[channels];
    offset = new float[channels];
    restart();
  }

  static long stepAt(double time) {
    return (long) Math.floor(time / STEP_SECONDS);
  }

  /** The first sample at or after a time. */
  long sampleAt(double time) {
    return (long) Math.ceil(time * sfreq - 1e-3);
  }

  /** The seconds of signal that can be held. */
  double capacity() {
    return 0.75 * MAX_VALUES / channels / sfreq;
  }

  /** Takes blocks in order. */
  void push(Block block) {
    float[] values = block.values();
    for (int t = 0, at = 0; at < values.length; t++, at += block.channels()) {
      for (int c = 0; c < channels; c++) {
        float value = values[at + picked[c]] * toReadable[c];
        frame[c] = Math.abs(value) < ABSURD ? value : Float.NaN;
      }
      tape.put(block.first() + t, frame);
    }
  }

  /** Samples as they came, with NaN for missing ones. */
  float[] read(long first, int samples) {
    return tape.read(first, samples);
  }

  /** The next step starts from zero, as new filters do. */
  void restart() {
    Arrays.fill(held, 0);
    Arrays.fill(offset, Float.NaN);
  }

  /** A step, with the {@code bridges} laid that are given by the first sample after a stimulus. */
  Step step(long step, List<Map.Entry<Long, Bridge>> bridges) {
    long first = sampleAt(step * STEP_SECONDS);
    int samples = (int) (sampleAt((step + 1) * STEP_SECONDS) - first);
    int margin = bridges.stream().mapToInt(one -> one.getValue().extent()).max().orElse(0);
    float[] values = tape.read(first - margin, samples + 2 * margin);
    if (margin > 0) {
      float[] mended = values.clone();
      for (Map.Entry<Long, Bridge> one : bridges) {
        one.getValue().lay(values, mended, channels, one.getKey() - first + margin);
      }
      values = Arrays.copyOfRange(mended, margin * channels, (margin + samples) * channels);
    }
    double[] roughness = new double[channels];
    double share = 1.0 / samples;
    for (int at = 0; at < values.length; at += channels) {
      for (int c = 0; c < channels; c++) {
        float value = values[at + c] - offset[c];
        if (Float.isNaN(value)) {
          offset[c] = values[at + c] - held[c];
          roughness[c] += 0 * offset[c];
          value = held[c];
        }
        double change = value - held[c];
        roughness[c] += change * change * share;
        values[at + c] = held[c] = value;
      }
    }
    return new Step(first, values, roughness);
  }

  void forgetBefore(double time) {
    tape.forgetBefore(sampleAt(time));
  }

  void transfer(StateTransfer state) {
    tape.transfer(state);
    state.fill(held);
    state.fill(offset);
  }
}
