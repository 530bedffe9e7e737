package io.neurodrip.core.experiment;

import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.simd.Matrix;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Cuts a trial into a few smooth frames, each less the level before the stimulus. */
final class EpochFrames {
  static final int FRAMES = 32;

  /** At least so many of the tape's frames lie in one of these, if the recording's rate allows. */
  static final int FINENESS = 2;

  private final CoarseTape tape;
  private final Span epoch;
  private final double start;
  final double step;
  final int count;

  /** From the tape's frames to the epoch's. */
  private final Matrix smoothing;

  EpochFrames(CoarseTape tape, Span epoch) {
    this.tape = tape;
    this.epoch = epoch;
    start = epoch.to() > 0 ? Math.max(0, epoch.from()) : epoch.from();
    count = (int) Math.max(1, Math.min(FRAMES, (epoch.to() - start) * tape.rate));
    step = (epoch.to() - start) / count;
    int length = 1 + (int) ((epoch.to() - epoch.from()) * tape.rate);
    double halfWidth = Math.max(step, 1 / tape.rate);
    IntToDoubleFunction time = t -> epoch.from() + t / tape.rate;
    double[] level =
        normalised(length, t -> epoch.from() == start || time.applyAsDouble(t) <= start ? 1 : 0);
    double[][] bumps = new double[count][];
    Arrays.setAll(
        bumps,
        frame ->
            normalised(
                length,
                t -> Math.max(0, halfWidth - Math.abs(time.applyAsDouble(t) - time(frame)))));
    smoothing = Matrix.of(count, length, (frame, t) -> bumps[frame][t] - level[t]);
  }

  private static double[] normalised(int length, IntToDoubleFunction weight) {
    double sum = IntStream.range(0, length).mapToDouble(weight).sum();
    return IntStream.range(0, length)
        .mapToDouble(t -> sum > 0 ? weight.applyAsDouble(t) / sum : 0)
        .toArray();
  }

  /** The middle of a frame, from the stimulus. */
  double time(double frame) {
    return start + (frame + 0.5) * step;
  }

  /** The seconds from a trial's first sample to its last. */
  double seconds() {
    return epoch.to() - epoch.from();
  }

  Optional<CoarseTape.Stretch> cut(double onset) {
    return tape.cut(onset + epoch.from(), smoothing.columns)
        .map(raw -> new CoarseTape.Stretch(smoothing.times(raw.frames()), raw.faulty()));
  }
}
