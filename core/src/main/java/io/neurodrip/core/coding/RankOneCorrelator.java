package io.neurodrip.core.coding;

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
}
