package io.neurodrip.core.coding;

import io.neurodrip.core.simd.Terms;
import io.neurodrip.core.state.StateTransfer;

/** Every atom's correlation with the residual at the open positions, as positions × atoms. */
final class Correlations {
  private final Codebook book;
  private final int count;
  private final int capacity;
  private final float[] values;
  private final float[] maxima;
  private final Terms terms = new Terms();

  /** The positions that each code of a group of terms reaches. */
  private final long[] firsts = new long[Terms.COUNT];

  private final long[] lasts = new long[Terms.COUNT];

  /** The position of the first row. */
  private long origin;

  /** The first open position, and the one after the last. */
  long frozen;

  long end;

  /** At most {@code reach} positions are open at once, the first of them at {@code start}. */
  Correlations(Codebook book, long start, int reach) {
    this.book = book;
    count = book.count;
    capacity = 2 * reach;
    // The kernels read the last row at its padded width.
    values = new float[capacity * count + book.width];
    maxima = new float[book.width];
    origin = start;
    frozen = start;
    end = start;
  }

  /** Opens new positions, given their correlations with the signal, from a row of a hop on. */
  void extend(float[] hop, int firstRow, int rows) {
    if (end + rows - origin > capacity) {
      System.arraycopy(values, index(frozen), values, 0, index(end) - index(frozen));
      origin = frozen;
    }
    for (int r = 0; r < rows; r++) {
      System.arraycopy(hop, (firstRow + r) * book.width, values, index(end + r), count);
    }
    end += rows;
  }

  /**
   * Keeps in {@code peaks} the index of each atom's largest value over a positive threshold, among
   * some positions and the index that is there, where −1 stands for none.
   */
  void findPeaks(long from, long to, float threshold, int[] peaks) {
    book.kernels.columnMaxima(values, index(from), count, (int) (to - from), maxima);
    for (int atom = 0; atom < count; atom++) {
      if (maxima[atom] > (peaks[atom] < 0 ? threshold : Math.max(threshold, values[peaks[atom]]))) {
        int at = index(from) + atom;
        while (values[at] != maxima[atom]) {
          at += count;
        }
        peaks[atom] = at;
      }
    }
  }

  float value(int index) {
    return values[index];
  }

  long position(int index) {
    return origin + index / count;
  }

  /**
   * Takes some codes out, at the open positions from one on, as far as each changes them by more
   * than {@code negligible}. They go four at a time over the positions that all four reach, as the
   * passes over memory are what costs.
   */
  void subtract(Codes codes, long from, double negligible) {
    for (int next = 0; next < codes.size; next += Terms.COUNT) {
      int group = Math.min(Terms.COUNT, codes.size - next);
      long first = from;
      long last = group == Terms.COUNT ? end : from;
      for (int t = 0; t < group; t++) {
        int reach = book.reach(codes.atom[next + t], negligible / Math.abs(codes.value[next + t]));
        firsts[t] = Math.max(from, codes.position[next + t] - reach + 1);
        lasts[t] = Math.min(end, codes.position[next + t] + reach);
        first = Math.max(first, firsts[t]);
        last = Math.min(last, lasts[t]);
      }
      for (int t = 0; t < group; t++) {
        int i = next + t;
        if (first < last) {
          subtract(codes, i, firsts[t], first);
          subtract(codes, i, last, lasts[t]);
          terms.set(
              t, (float) -codes.value[i], book.overlaps[codes.atom[i]], offset(codes, i, first));
        } else {
          subtract(codes, i, firsts[t], lasts[t]);
        }
      }
      if (first < last) {
        book.kernels.addTerms(terms, values, index(first), (int) (last - first) * count);
      }
    }
  }

  private void subtract(Codes codes, int code, long first, long last) {
    if (first < last) {
      book.kernels.addScaled(
          (float) -codes.value[code],
          book.overlaps[codes.atom[code]],
          offset(codes, code, first),
          values,
          index(first),
          (int) (last - first) * count);
    }
  }

  /** Where a position's row lies in a code's table of overlaps. */
  private int offset(Codes codes, int code, long position) {
    return (int) (position - codes.position[code] + book.length - 1) * count;
  }

  private int index(long position) {
    return (int) (position - origin) * count;
  }

  void transfer(StateTransfer state) {
    origin = state.integer(origin);
    frozen = state.integer(frozen);
    end = state.integer(end);
    state.fill(values, index(end));
  }
}
