package io.neurodrip.core.experiment;

import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.epochs.Tape;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;

/**
 * The last seconds of a take's mended samples, as means of so many that about a wanted rate is
 * left.
 */
final class CoarseTape {
  /** With more of its channels faulty, a stretch is of no use. */
  private static final double MAX_FAULTY_SHARE = 0.25;

  /** A stretch of frames, each channel less its mean. Its {@code faulty} channels hold zeros. */
  record Stretch(Matrix frames, BitSet faulty) {}

  final double rate;
  final List<Channel> channels;
  private final Intake intake;
  private final int factor;
  private final int width;
  private final Tape tape;

  /** The frame after the last that it has taken. */
  private long copied;

  CoarseTape(Intake intake, double leastRate) {
    this.intake = intake;
    channels = intake.tape.channels;
    width = channels.size();
    factor = (int) Math.max(1, intake.tape.sfreq / leastRate);
    rate = intake.tape.sfreq / factor;
    tape = new Tape(width);
  }

  /** The frame that is nearest to a time. */
  private long frameAt(double time) {
    return Math.round(time * rate - (factor - 1) / (2.0 * factor));
  }

  /**
   * Takes those frames of a span that it lacks and that have been mended, and forgets all before
   * it.
   */
  void take(double from, double to) {
    tape.forgetBefore(frameAt(from) - 1);
    long end = Math.min(frameAt(to) + 2, intake.tape.sampleAt(intake.tape.mended()) / factor);
    long first = Math.max(copied, frameAt(from) - 1);
    if (first >= end) {
      return;
    }
    float[] frame = new float[width];
    ObjIntConsumer<float[]> add =
        (samples, at) -> Kernels.best().addScaled(1f / factor, samples, at, frame, 0, width);
    for (copied = first; copied < end; copied++) {
      Arrays.fill(frame, 0);
      intake.tape.forEach(copied * factor, factor, add);
      tape.put(copied, frame);
    }
  }

  /**
   * So many frames from a time on; empty if they are marked as bad, or too many channels are
   * faulty.
   */
  Optional<Stretch> cut(double from, int frames) {
    float[] values = tape.read(frameAt(from), frames);
    float[] means = new float[width];
    for (int at = 0; at < values.length; at += width) {
      Kernels.best().addScaled(1f / frames, values, at, means, 0, width);
    }
    BitSet faulty = new BitSet();
    IntStream.range(0, width).filter(c -> Float.isNaN(means[c])).forEach(faulty::set);
    if (faulty.cardinality() > MAX_FAULTY_SHARE * width
        || intake.marked.overlap(from, from + frames / rate)) {
      return Optional.empty();
    }
    for (int at = 0; at < values.length; at += width) {
      Kernels.best().addScaled(-1, means, 0, values, at, width);
    }
    return Optional.of(new Stretch(Matrix.of(values, width), faulty));
  }

  void transfer(StateTransfer state) {
    tape.transfer(state);
    copied = state.integer(copied);
  }
}
