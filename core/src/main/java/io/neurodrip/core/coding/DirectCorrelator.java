package io.neurodrip.core.coding;

/** Full-rank atoms as one matrix product: atoms × channels × length a sample. */
final class DirectCorrelator extends Correlator {
  private final float[] weights;

  DirectCorrelator(Codebook book, float[] weights, int hop) {
    super(book, book.channels, hop);
    this.weights = weights;
  }

  @Override
  void correlateWindow(int rows, float[] out) {
    book.kernels.multiply(
        window,
        0,
        book.channels,
        rows,
        book.length * book.channels,
        weights,
        0,
        book.width,
        out,
        0);
  }
}
