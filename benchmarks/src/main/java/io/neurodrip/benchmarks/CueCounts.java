package io.neurodrip.benchmarks;

import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;
import java.util.stream.IntStream;

/** An atom's activations in the 3 s before each cue to move, and from 0.5 to 3.5 s after it. */
record CueCounts(int[] before, int[] during) {
  static CueCounts of(double[] onsets, double[] cues) {
    return new CueCounts(counts(onsets, cues, -3, 0), counts(onsets, cues, 0.5, 3.5));
  }

  private static int[] counts(double[] onsets, double[] cues, double from, double to) {
    return Arrays.stream(cues)
        .mapToInt(cue -> Sorted.countUpTo(onsets, cue + to) - Sorted.countUpTo(onsets, cue + from))
        .toArray();
  }

  double change() {
    return (double) Arrays.stream(during).sum() / Arrays.stream(before).sum() - 1;
  }

  /** The exact one-sided p of a fall, if each cue's two counts could as well be swapped. */
  double chanceOfFall() {
    int[] rises = IntStream.range(0, before.length).map(i -> during[i] - before[i]).toArray();
    double[] chances = new double[Arrays.stream(rises).map(Math::abs).sum() + 1];
    chances[0] = 1;
    for (int rise : rises) {
      for (int sum = chances.length - 1; sum >= 0; sum--) {
        chances[sum] =
            (chances[sum] + (sum >= Math.abs(rise) ? chances[sum - Math.abs(rise)] : 0)) / 2;
      }
    }
    return Arrays.stream(chances, 0, Arrays.stream(rises).filter(rise -> rise > 0).sum() + 1).sum();
  }
}
