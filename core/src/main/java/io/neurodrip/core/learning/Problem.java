package io.neurodrip.core.learning;

import io.neurodrip.core.detection.DetectorSettings;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is learned from, and how.
 *
 * @param signal scaled to a usual size of about 1
 * @param parallel whether to use every core; the result is the same
 */
record Problem(TrainingSignal signal, Shapes shapes, DetectorSettings coding, boolean parallel) {
  IntStream each(int count) {
    return parallel ? IntStream.range(0, count).parallel() : IntStream.range(0, count);
  }

  /** At most about so many atom lengths of the signal, from all over it. */
  TrainingSignal sample(int lengths) {
    int pieces = Math.max(1, lengths / 16);
    int size = 16 * shapes.length();
    if (pieces * size >= signal.samples()) {
      return signal;
    }
    TrainingSignal joined =
        new TrainingSignal(
            new float[pieces * size * signal.channels()],
            signal.channels(),
            new BitSet(),
            List.of());
    for (int i = 0; i < pieces; i++) {
      int from = i * (signal.samples() / pieces);
      int offset = i * size;
      System.arraycopy(
          signal.frames(),
          from * signal.channels(),
          joined.frames(),
          offset * signal.channels(),
          size * signal.channels());
      signal.bad().get(from, from + size).stream().forEach(t -> joined.bad().set(offset + t));
      joined.bad().set(offset);
    }
    return joined;
  }
}
