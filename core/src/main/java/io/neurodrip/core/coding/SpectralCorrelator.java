package io.neurodrip.core.coding;

import org.jtransforms.fft.FloatFFT_1D;

/**
 * Full-rank atoms by overlap-save, which wins at long hops.
 *
 * <p>A real transform packs bin f as values 2f and 2f + 1. The first pair is special: it holds the
 * real values at 0 Hz and at the Nyquist frequency.
 */
final class SpectralCorrelator extends Correlator {
  /** What one value of one stage of a transform costs, in SIMD multiply-adds. */
  private static final double TRANSFORM_COST = 24;

  /** The spectra stream from memory, and so cost this much more than a direct product. */
  private static final double STREAMING_COST = 2;

  private final int size;
  private final FloatFFT_1D fft;
  private final float[] atomSpectra;
  private final float[] signalSpectra;
  private final float[] products;
  private final float[] line;

  SpectralCorrelator(Codebook book, float[] atomSpectra, int hop) {
    super(book, book.channels, hop);
    this.atomSpectra = atomSpectra;
    size = size(book.length, hop);
    fft = new FloatFFT_1D(size);
    signalSpectra = new float[size * book.channels];
    products = new float[size * 2 * book.width];
    line = new float[size];
  }

  static int size(int length, int hop) {
    return Integer.highestOneBit(Math.max(2, length + hop - 2)) * 2;
  }

  static boolean wins(Codebook book, int hop) {
    double size = size(book.length, hop);
    double transforms = (book.channels + book.count) * size * Math.log(size) / Math.log(2);
    double pairs = (double) book.channels * book.width;
    return TRANSFORM_COST * transforms + STREAMING_COST * 2 * size * pairs
        < pairs * book.length * hop;
  }

  /** Bins × channels × (real, imaginary) × width. */
  static float[] spectra(Codebook book, int size) {
    FloatFFT_1D fft = new FloatFFT_1D(size);
    float[] spectra = new float[size * book.channels * book.width];
    for (int k = 0; k < book.count; k++) {
      for (int c = 0; c < book.channels; c++) {
        float[] line = new float[size];
        for (int t = 0; t < book.length; t++) {
          line[t] = book.atoms().value(k, c, t);
        }
        fft.realForward(line);
        for (int i = 0; i < size; i++) {
          spectra[((i / 2 * book.channels + c) * 2 + i % 2) * book.width + k] = line[i];
        }
      }
    }
    return spectra;
  }

  @Override
  void correlateWindow(int rows, float[] out) {
    int channels = book.channels;
    int width = book.width;
    int filled = book.length - 1 + rows;
    for (int c = 0; c < channels; c++) {
      for (int t = 0; t < size; t++) {
        line[t] = t < filled ? window[t * channels + c] : 0;
      }
      fft.realForward(line);
      for (int i = 0; i < size; i++) {
        signalSpectra[i * channels + c] = line[i];
      }
    }
    // Per bin, the four products of the signal's (real, imaginary) with the atoms'.
    for (int i = 0; i < size; i += 2) {
      book.kernels.multiply(
          signalSpectra,
          i * channels,
          channels,
          2,
          channels,
          atomSpectra,
          i * channels * width,
          2 * width,
          products,
          2 * i * width);
    }
    for (int k = 0; k < book.count; k++) {
      line[0] = products[k];
      line[1] = products[3 * width + k];
      for (int i = 2; i < size; i += 2) {
        int at = 2 * i * width + k;
        line[i] = products[at] + products[at + 3 * width];
        line[i + 1] = products[at + 2 * width] - products[at + width];
      }
      fft.realInverse(line, true);
      for (int r = 0; r < rows; r++) {
        out[r * width + k] = line[r];
      }
    }
  }
}
