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
  private final float[] youngMaxima;

  /** Indices of values. */
  private final int[] peaks;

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
    youngMaxima = new float[book.width];
    peaks = new int[count];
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
   * Finds each atom's largest value over a positive threshold, which is another from the position
   * {@code young} on. Returns how many atoms have one; they are ranked from the largest down.
   */
  int findPeaks(long young, float threshold, float youngThreshold) {
    book.kernels.columnMaxima(values, index(frozen), count, (int) (young - frozen), maxima);
    book.kernels.columnMaxima(values, index(young), count, (int) (end - young), youngMaxima);
    int found = 0;
    for (int atom = 0; atom < count; atom++) {
      boolean isYoung = youngMaxima[atom] > youngThreshold && youngMaxima[atom] > maxima[atom];
      if (isYoung || maxima[atom] > threshold) {
        float peak = isYoung ? youngMaxima[atom] : maxima[atom];
        int at = index(isYoung ? young : frozen) + atom;
        while (values[at] != peak) {
          at += count;
        }
        int rank = found++;
        for (; rank > 0 && values[peaks[rank - 1]] < peak; rank--) {
          peaks[rank] = peaks[rank - 1];
        }
        peaks[rank] = at;
      }
    }
    return found;
  }

  float peakValue(int rank) {
    return values[peaks[rank]];
  }

  long peakPosition(int rank) {
    return origin + peaks[rank] / count;
  }

  int peakAtom(int rank) {
    return peaks[rank] % count;
  }

  /**
   * Takes some codes out, at the open positions from one on, at least as far as each changes them
   * by more than {@code negligible}. Neighbours go four at a time, as waiting for their overlaps to
   * come from memory is what costs.
   */
  void subtract(Codes codes, long from, double negligible) {
    codes.sort();
    for (int next = 0; next < codes.size; next += Terms.COUNT) {
      int group = Math.min(Terms.COUNT, codes.size - next);
      long first = end;
      long last = from;
      for (int t = 0; t < group; t++) {
        int reach = book.reach(codes.atom[next + t], negligible / Math.abs(codes.value[next + t]));
        firsts[t] = Math.max(from, codes.position[next + t] - reach + 1);
        lasts[t] = Math.min(end, codes.position[next + t] + reach);
        first = Math.min(first, firsts[t]);
        last = Math.max(last, lasts[t]);
      }
      // No table goes further than an atom's length.
      first = Math.max(first, codes.position[next + group - 1] - book.length + 1);
      last = Math.min(last, codes.position[next] + book.length);
      if (group == 1 || first >= last) {
        for (int t = 0; t < group; t++) {
          subtract(codes, next + t, firsts[t], lasts[t]);
        }
        continue;
      }
      for (int t = 0; t < Terms.COUNT; t++) {
        int i = next + Math.min(t, group - 1);
        terms.set(
            t,
            t < group ? (float) -codes.value[i] : 0,
            book.overlaps[codes.atom[i]],
            offset(codes, i, first));
        if (t < group) {
          subtract(codes, i, firsts[t], Math.min(first, lasts[t]));
          subtract(codes, i, Math.max(last, firsts[t]), lasts[t]);
        }
      }
      book.kernels.addTerms(terms, values, index(first), (int) (last - first) * count);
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
