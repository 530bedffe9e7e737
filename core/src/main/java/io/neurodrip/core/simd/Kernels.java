package io.neurodrip.core.simd;

/**
 * The loops that the time goes into. None allocates.
 *
 * <p>Every sum runs down a lane, never across lanes: the Vector API leaves the order of a reduction
 * open, so its result could change when the JIT compiler steps in. Matrices are row-major, and a
 * {@code width} is a multiple of 16, as {@link #padded} makes it.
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

  /** {@code y[yAt + i] += factor * x[xAt + i]}, for a length that is a multiple of 8. */
  void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int length);

  /** The first index in [from, to) whose value exceeds the threshold, or {@code to}. */
  int nextAbove(float[] values, int from, int to, float threshold);

  /**
   * Sets {@code odd} to 0 for each ordinary value, which becomes its channel's previous one, and to
   * 1 for the others.
   */
  void screen(float[] values, Screen screen, float[] odd);
}
