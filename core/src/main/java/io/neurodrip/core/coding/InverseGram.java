package io.neurodrip.core.coding;

import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;

/**
 * The inverse of the active codes' Gram matrix, kept up in n² steps as codes enter and leave.
 *
 * <p>Unlike a Cholesky factor's, these updates are whole-row operations that suit SIMD. Rounding
 * errors leave with the codes that carry them.
 */
final class InverseGram {
  private final Kernels kernels;
  private int stride = 16;

  /** Zero outside the first {@code size} rows and columns. */
  private double[] entries = new double[stride * stride];

  private double[] leaving = new double[stride];
  private int size;

  InverseGram(Kernels kernels) {
    this.kernels = kernels;
  }

  /** Writes the inverse times {@code vector}, followed by zeros up to a multiple of 8. */
  void multiply(double[] vector, double[] out) {
    kernels.multiplySquare(vector, entries, stride, span(), out);
  }

  /**
   * Adds a code.
   *
   * @param solved what {@link #multiply} gave for its overlaps with the others
   * @param novelty its squared distance from their span
   */
  void append(double[] solved, double novelty) {
    if (size == stride) {
      // An odd number of cache lines: with a power of two, a column would crowd into a few of the
      // cache's sets.
      restride((stride + stride / 4 + 8) / 16 * 16 + 8);
    }
    double reciprocal = 1 / novelty;
    addOuter(reciprocal, solved);
    for (int i = 0; i < size; i++) {
      double factor = solved[i] * reciprocal;

      entries[i * stride + size] = -factor;
      entries[size * stride + i] = -factor;
    }
    entries[size * stride + size] = reciprocal;
    size++;
  }

  /** Turns what {@link #multiply} gave into what it would give after a {@link #remove}. */
  void leaveOut(int index, double[] solved) {
    int row = index * stride;
    double factor = solved[index] / entries[row + index];
    for (int i = 0; i < size; i++) {
      solved[i] -= factor * entries[row + i];
    }
    solved[index] = solved[size - 1];
    solved[size - 1] = 0;
  }

  /** Removes a code and moves the last one into its place. */
  void remove(int index) {
    int span = span();
    int row = index * stride;
    System.arraycopy(entries, row, leaving, 0, span);
    addOuter(-1 / leaving[index], leaving);
    int last = --size;
    System.arraycopy(entries, last * stride, entries, row, span);
    Arrays.fill(entries, last * stride, last * stride + span, 0);
    for (int i = 0; i < last; i++) {
      entries[i * stride + index] = entries[i * stride + last];
      entries[i * stride + last] = 0;
    }
  }

  private void addOuter(double factor, double[] vector) {
    kernels.addOuter(factor, vector, entries, stride, span());
    // After an overflow, the rows of padding would stay NaN when its codes had left.
    Arrays.fill(entries, size * stride, span() * stride, 0);
  }

  void transfer(StateTransfer state) {
    restride(state.integer(stride));
    size = state.integer(size);
    state.fill(entries, size * stride);
  }

  private int span() {
    return (size + 7) & ~7;
  }

  private void restride(int wider) {
    double[] moved = new double[wider * wider];
    for (int i = 0; i < size; i++) {
      System.arraycopy(entries, i * stride, moved, i * wider, size);
    }
    entries = moved;
    leaving = new double[wider];
    stride = wider;
  }
}
