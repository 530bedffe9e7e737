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
 * @param markers the stimuli that atoms are seeded from
 * @param examples the occurrences that a user has named
 */
record TrainingSignal(
    float[] frames, int channels, BitSet bad, List<Marker> markers, List<Marker> examples) {
  TrainingSignal(float[] frames, int channels, BitSet bad) {
    this(frames, channels, bad, List.of(), List.of());
  }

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

  /** A copy of so many frames from one on, with their marks of what is bad. */
  TrainingSignal slice(int first, int count) {
    return new TrainingSignal(patch(first, count), channels, bad.get(first, first + count));
  }

  /** Some signals end to end, without their markers. */
  static TrainingSignal joined(List<TrainingSignal> parts) {
    int channels = parts.get(0).channels;
    float[] frames = new float[parts.stream().mapToInt(part -> part.frames.length).sum()];
    BitSet bad = new BitSet();
    int at = 0;
    for (TrainingSignal part : parts) {
      int offset = at;
      System.arraycopy(part.frames, 0, frames, at * channels, part.frames.length);
      part.bad.stream().forEach(t -> bad.set(offset + t));
      at += part.samples();
    }
    return new TrainingSignal(frames, channels, bad);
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
