package io.neurodrip.core.coding;

import io.neurodrip.core.state.StateTransfer;

/** Correlates a stream with every atom, a hop at a time. The signal before the stream is zero. */
abstract sealed class Correlator permits RankOneCorrelator, DirectCorrelator, SpectralCorrelator {
  final Codebook book;

  /** The last length − 1 rows, then room for a hop. */
  final float[] window;

  /** Where a hop's rows start in the window. */
  final int fresh;

  private final int rowSize;

  Correlator(Codebook book, int rowSize, int hop) {
    this.book = book;
    this.rowSize = rowSize;
    fresh = (book.length - 1) * rowSize;
    window = new float[fresh + hop * rowSize];
  }

  /** Row r of {@code out}, which is rows × width, is for the atoms that end at the r-th frame. */
  final void correlate(float[] frames, int at, int rows, float[] out) {
    append(frames, at, rows);
    correlateWindow(rows, out);
    System.arraycopy(window, rows * rowSize, window, 0, fresh);
  }

  void append(float[] frames, int at, int rows) {
    System.arraycopy(frames, at, window, fresh, rows * rowSize);
  }

  abstract void correlateWindow(int rows, float[] out);

  void transfer(StateTransfer state) {
    state.fill(window, fresh);
  }
}
