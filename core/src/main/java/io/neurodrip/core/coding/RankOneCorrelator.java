package io.neurodrip.core.coding;

import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;

/** Projects on each u, then correlates with each v: atoms × (channels + length) a sample. */
final class RankOneCorrelator extends Correlator {
  private final float[] spatial;
  private final float[] temporal;

  RankOneCorrelator(Codebook book, float[] spatial, float[] temporal, int hop) {
    super(book, book.width, hop);
    this.spatial = spatial;
    this.temporal = temporal;
  }

  @Override
  void append(float[] frames, int at, int rows) {
    book.kernels.multiply(
        frames, at, book.channels, rows, book.channels, spatial, 0, book.width, window, fresh);
  }

  @Override
  void correlateWindow(int rows, float[] out) {
    book.kernels.correlateColumns(window, rows, temporal, book.length, book.width, out);
  }

  /** Rows are saved at the width that fits every CPU. */
  @Override
  void transfer(StateTransfer state) {
    int stride = Kernels.padded(book.count);
    float[] saved = new float[(book.length - 1) * stride];
    for (int r = 0; r < book.length - 1; r++) {
      System.arraycopy(window, r * book.width, saved, r * stride, book.count);
    }
    state.fill(saved);
    for (int r = 0; r < book.length - 1; r++) {
      System.arraycopy(saved, r * stride, window, r * book.width, book.count);
    }
  }
}
