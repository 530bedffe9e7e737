package io.neurodrip.core.learning;

import io.neurodrip.core.recording.Stimulus;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Frames to learn from.
 *
 * @param bad the frames that nothing may be learned from
 */
record TrainingSignal(float[] frames, int channels, BitSet bad, List<Marker> markers) {
  /** A stimulus, and the frame at which it fell. */
  record Marker(int frame, Stimulus stimulus) {}

  int samples() {
    return frames.length / channels;
  }

  /** Whether so many frames from one on exist and are all good. */
  boolean isGood(int first, int count) {
    int nextBad = first < 0 ? 0 : bad.nextSetBit(first);
    return first >= 0 && first + count <= samples() && (nextBad < 0 || nextBad >= first + count);
  }

  /** The first frames of the good patches, a step apart. */
  int[] goodPatches(int length, int step) {
    return IntStream.iterate(0, at -> at + length <= samples(), at -> at + step)
        .filter(at -> isGood(at, length))
        .toArray();
  }

  float[] patch(int first, int count) {
    return Arrays.copyOfRange(frames, first * channels, (first + count) * channels);
  }

  /** Element t is the energy of the frames before t. */
  double[] cumulativeEnergy() {
    double[] before = new double[samples() + 1];
    for (int t = 0; t < samples(); t++) {
      float energy = 0;
      for (int i = t * channels; i < (t + 1) * channels; i++) {
        energy += frames[i] * frames[i];
      }
      before[t + 1] = before[t] + energy;
    }
    return before;
  }

  /** Sets the bad frames to zero, which spares the coder their work. */
  void blankBad() {
    bad.stream().forEach(t -> Arrays.fill(frames, t * channels, (t + 1) * channels, 0));
  }
}
