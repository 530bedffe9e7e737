package io.neurodrip.core.learning;

import io.neurodrip.core.detection.DetectorSettings;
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
    int step = signal.samples() / pieces;
    List<TrainingSignal> parts =
        IntStream.range(0, pieces).mapToObj(i -> signal.slice(i * step, size)).toList();
    // Nothing may be learned across a seam.
    parts.forEach(part -> part.bad().set(0));
    return TrainingSignal.joined(parts);
  }
}
