package io.neurodrip.core.responses;

import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.epochs.Tape;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The last seconds of the signal on one timescale, with its quality and its background. */
final class BandSignal {
  /** The signal is coded up to this far before a trial. */
  static final double HELD_SECONDS = 5;

  /** Once the background is known, it is given a block at most this often, in seconds. */
  private static final double BLOCK_SPACING = 0.7;

  /** Roughness is measured over at least so many frames. */
  private static final int ROUGHNESS_FRAMES = 16;

  final Timescale scale;
  final Background background;

  final SignalQuality quality;
  private final Intake intake;
  final List<Lead> leads;
  final int channels;
  private final Mains mains;
  private final Tape tape;
  private @Nullable BandFilter filter;

  /** The frame at which the background's last block ended. */
  private long sampled;

  BandSignal(Timescale scale, List<Lead> leads, Intake intake, Mains mains) {
    this.leads = leads;
    this.scale = scale;
    this.intake = intake;
    channels = leads.size();
    this.mains = mains;
    tape = new Tape(channels);
    background = new Background(scale.length(), channels);
    quality = new SignalQuality(channels, intake.masks, intake.marked);
  }

  /** Learns the usual signal afresh, as a new bridge has changed it. */
  void relearn() {
    quality.forget();
    background.forget();
  }

  /** Takes steps in order. {@code watching} tells whether any response is watched. */
  void push(RawSignal.Step step, boolean watching) {
    double end = (step.index() + 1) * SampleTape.STEP_SECONDS;
    if (filter == null) {
      filter = new BandFilter(scale, intake.tape.sfreq, mains, channels, step.first());
    }
    filter.push(step.values(), (frame, index) -> tape.put(index, frame));
    quality.add(step.index(), roughness(filter.next, step.missing()), watching);
    int block = 2 * scale.length();
    double spacing = background.isSettled() ? BLOCK_SPACING * scale.rate() : 0;
    double blockStart = (double) (filter.next - block) / scale.rate();
    if (filter.next >= sampled + Math.max(scale.length(), spacing)
        && quality.loudness(blockStart, end - 1e-6) <= SignalQuality.LOUD) {
      sampled = filter.next;
      background.add(end, frames(sampled - block, block), quality);
    }
    tape.forgetBefore((long) ((end - heldSeconds()) * scale.rate()));
    quality.forgetBefore(end - heldSeconds());
  }

  /** Of the step's frames, which end before an index; NaN for the missing channels. */
  private double[] roughness(long end, BitSet missing) {
    int count = (int) Math.max(ROUGHNESS_FRAMES, SampleTape.STEP_SECONDS * scale.rate());
    float[] frames = tape.read(end - count - 2, count + 2);
    double[] sums = new double[channels];
    for (int at = 0; at < count * channels; at += channels) {
      // The frames before the filter's first are missing.
      for (int c = 0; c < channels; c++) {
        double bend =
            frames[at + c] - 2 * frames[at + channels + c] + frames[at + 2 * channels + c];
        sums[c] += Double.isNaN(bend) ? 0 : bend * bend;
      }
    }
    Arrays.setAll(sums, c -> missing.get(c) ? Double.NaN : sums[c] / count);
    return sums;
  }

  private double heldSeconds() {
    return HELD_SECONDS + 2 * scale.trialLength() / scale.rate();
  }

  /** No step follows the last one; a later one starts the filters afresh. */
  void pause() {
    filter = null;
  }

  /** No label uses it, so its frames need not be kept. */
  void forgetFrames() {
    tape.forgetBefore(Long.MAX_VALUE);
  }

  /** The frame, with its fraction, at which the span of a stimulus starts. */
  double place(double onset) {
    return (onset + scale.from()) * scale.rate();
  }

  Matrix frames(long first, int count) {
    return Matrix.of(tape.read(first, count), channels);
  }

  /** The trial of a stimulus, on a grid that starts at the stimulus itself. */
  Matrix trial(double onset) {
    long whole = (long) Math.floor(place(onset));
    Matrix around = frames(whole - scale.reach() - 1, scale.trialLength() + 3);
    double[] weights = Cubic.weights(place(onset) - (double) whole);
    Matrix trial = new Matrix(scale.trialLength(), channels);
    for (int i = 0; i < weights.length; i++) {
      trial.add(weights[i], around, i);
    }
    return trial;
  }

  void transfer(StateTransfer state) {
    tape.transfer(state);
    background.transfer(state);
    if (state.version() >= 5) {
      quality.transfer(state);
    }
    sampled = state.integer(sampled);
    if (state.flag(filter != null)) {
      filter =
          filter != null ? filter : new BandFilter(scale, intake.tape.sfreq, mains, channels, 0);
      filter.transfer(state);
    }
  }
}
