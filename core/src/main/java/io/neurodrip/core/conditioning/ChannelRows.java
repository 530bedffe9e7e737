package io.neurodrip.core.conditioning;

import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simd.Kernels;
import java.util.stream.IntStream;

/** Some channels of a few samples, as rows that are padded for the kernels. */
final class ChannelRows {
  private static final int MAX_ROWS = 32;

  final int[] picked;
  final float[] values;

  /** One padded row of the factors that give SI units. */
  final float[] toSi;

  private final int sourceChannels;
  private final boolean isContiguous;

  ChannelRows(Layout layout, int[] picked) {
    this.picked = picked;
    sourceChannels = layout.channels().size();
    isContiguous = IntStream.range(0, picked.length).allMatch(c -> picked[c] == picked[0] + c);
    toSi = new float[Kernels.padded(picked.length)];
    for (int c = 0; c < picked.length; c++) {
      toSi[c] = (float) Unit.parse(layout.channels().get(picked[c]).unit()).factor();
    }
    values = new float[MAX_ROWS * toSi.length];
  }

  /**
   * Copies as many of some samples of all the layout's channels as fit, and returns their count.
   */
  int gather(float[] source, int at, int samples) {
    int rows = Math.min(samples, MAX_ROWS);
    if (isContiguous && sourceChannels == toSi.length && sourceChannels == picked.length) {
      System.arraycopy(source, at, values, 0, rows * sourceChannels);
      return rows;
    }
    for (int row = 0, from = at; row < rows; row++, from += sourceChannels) {
      if (isContiguous) {
        System.arraycopy(source, from + picked[0], values, row * toSi.length, picked.length);
      }
      for (int c = 0; !isContiguous && c < picked.length; c++) {
        values[row * toSi.length + c] = source[from + picked[c]];
      }
    }
    return rows;
  }
}
