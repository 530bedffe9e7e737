package io.neurodrip.core.simd;

/**
 * The loops that the time goes into. None allocates.
 *
 * <p>Every sum runs down a lane, never across lanes: the Vector API leaves the order of a reduction
 * open, so its result could change when the JIT compiler steps in. Matrices are row-major, and a
 * {@code width} is one that {@link #padded} or {@link #width} gives.
 */
public interface Kernels {
  /** The fastest kernels that this JVM can run. */
  static Kernels best() {
    return KernelChoice.BEST;
  }

  /** Plain Java loops. */
  static Kernels scalar() {
    return new ScalarKernels("asked for");
  }

  /** The width that holds {@code columns} on every CPU, so that saved state fits any of them. */
  static int padded(int columns) {
    return (columns + 15) & ~15;
  }

  /**
   * The least width that these kernels take for some columns. It may be less than {@link #padded}.
   */
  default int width(int columns) {
    return padded(columns);
  }

  /** What runs, in a few words; for the fallback, also why. */
  String description();

  boolean isSimd();

  /** {@code out[r][c] = Σᵢ a[aAt + r * aStride + i] * b[bAt + i * width + c]}. */
  void multiply(
      float[] a,
      int aAt,
      int aStride,
      int rows,
      int inner,
      float[] b,
      int bAt,
      int width,
      float[] out,
      int outAt);

  /** {@code out[r][c] = Σᵢ series[r + i][c] * taps[i][c]}: each column with its own filter. */
  void correlateColumns(
      float[] series, int rows, float[] taps, int tapCount, int width, float[] out);

  /** {@code y[yAt + i] += factor * x[xAt + i]}. */
  void addScaled(float factor, float[] x, int xAt, float[] y, int yAt, int length);

  /** As {@link #addScaled} of each term in turn. */
  void addTerms(Terms terms, float[] y, int yAt, int length);

  /**
   * {@code out[c] = Σᵣ x[r] * matrix[r * stride + c]}, for r and c under a size that is a multiple
   * of 8.
   */
  void multiplySquare(double[] x, double[] matrix, int stride, int size, double[] out);

  /** {@code matrix[r * stride + c] += factor * x[r] * x[c]}, for the same r and c. */
  void addOuter(double factor, double[] x, double[] matrix, int stride, int size);

  /**
   * One step of a second-order section, which is b0, b1, b2, a1 and a2, on padded values in place.
   * {@code near} and {@code far} are its memory.
   */
  default void filter(double[] section, double[] near, double[] far, double[] values) {
    ChannelKernels.of(this).filter(section, near, far, values, 1);
  }

  /**
   * {@code out[c] = max(0, values[at + r * stride + c])} over some rows, for all of a padded {@code
   * out}. A column that holds NaN may give NaN.
   */
  void columnMaxima(float[] values, int at, int stride, int rows, float[] out);

  /**
   * Sets {@code odd} to 0 for each ordinary value, which becomes its channel's previous one, and to
   * 1 for the others.
   */
  void screen(float[] values, Screen screen, float[] odd);
}
