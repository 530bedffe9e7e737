package io.neurodrip.core.responses.internal;

import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.internal.Tape;
import io.neurodrip.core.state.StateTransfer;
import org.jspecify.annotations.Nullable;

/** The last seconds of the signal on one timescale, and its background. */
final class BandSignal {
  /** A stimulus may come this long after its trial, and signal this far before one is coded. */
  static final double HELD_SECONDS = 5;

  /** Once the background is known, it is given a block at most this often, in seconds. */
  private static final double BLOCK_SPACING = 0.7;

  final Timescale scale;
  final Background background;

  private final RawSignal raw;
  private final Mains mains;
  private final Tape tape;
  private @Nullable BandFilter filter;

  /** The frame at which the background's last block ended. */
  private long sampled;

  BandSignal(Timescale scale, RawSignal raw, Mains mains) {
    this.scale = scale;
    this.raw = raw;
    this.mains = mains;
    tape = new Tape(raw.channels);
    background = new Background(scale.length(), raw.channels);
  }

  /** Takes steps in order, each after its quality has been judged. */
  void push(RawSignal.Step step, double end, SignalQuality quality) {
    if (filter == null) {
      filter = new BandFilter(scale, raw.sfreq, mains, raw.channels, step.first());
    }
    filter.push(step.values(), (frame, index) -> tape.put(index, frame));
    int block = 2 * scale.length();
    if (filter.next
            >= sampled
                + Math.max(
                    scale.length(), background.isSettled() ? BLOCK_SPACING * scale.rate() : 0)
        && quality.loudness((double) (filter.next - block) / scale.rate(), end - 1e-6)
            <= SignalQuality.LOUD) {
      sampled = filter.next;
      background.add(end, frames(sampled - block, block), quality);
    }
    tape.forgetBefore((long) ((end - heldSeconds()) * scale.rate()));
  }

  double heldSeconds() {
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
    return Matrix.of(tape.read(first, count), raw.channels);
  }

  /** The trial of a stimulus, on a grid that starts at the stimulus itself. */
  Matrix trial(double onset) {
    long whole = (long) Math.floor(place(onset));
    Matrix around = frames(whole - scale.reach() - 1, scale.trialLength() + 3);
    double[] weights = Cubic.weights(place(onset) - (double) whole);
    Matrix trial = new Matrix(scale.trialLength(), raw.channels);
    for (int i = 0; i < weights.length; i++) {
      trial.add(weights[i], around, i);
    }
    return trial;
  }

  void transfer(StateTransfer state) {
    tape.transfer(state);
    background.transfer(state);
    sampled = state.integer(sampled);
    if (state.flag(filter != null)) {
      filter = filter != null ? filter : new BandFilter(scale, raw.sfreq, mains, raw.channels, 0);
      filter.transfer(state);
    }
  }
}
