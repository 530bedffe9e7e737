package io.neurodrip.core.simd;

import java.util.Arrays;

/** The fallback, and the reference that the SIMD kernels are tested against. */
final class ScalarKernels implements Kernels {
  private final String reason;

  ScalarKernels(String reason) {
    this.reason = reason;
  }

  @Override
  public String description() {
    return "scalar fallback (" + reason + ")";
  }

  @Override
  public boolean isSimd() {
    return false;
  }

  @Override
  public void multiply(
      float[] a,
      int aAt,
      int aStride,
      int rows,
      int inner,
      float[] b,
      int bAt,
      int width,
      float[] out,
      int outAt) {
    Arrays.fill(out, outAt, outAt + rows * width, 0);
    for (int r = 0; r < rows; r++) {
      for (int i = 0; i < inner; i++) {
        addScaled(a[aAt + r * aStride + i], b, bAt + i * width, out, outAt + r * width, width);
      }
    }
  }

  @Override
  public void correlateColumns(
      float[] series, int rows, float[] taps, int tapCount, int width, float[] out) {
    Arrays.fill(out, 0, rows * width, 0);
    for (int r = 0; r < rows; r++) {
      for (int i = 0; i < tapCount; i++) {
        for (int c = 0; c < width; c++) {
          out[r * width + c] += series[(r + i) * width + c] * taps[i * width + c];
        }
      }
    }
  }

  @Override
  public void addScaled(float factor, float[] x, int xAt, float[] y, int yAt, int length) {
    for (int i = 0; i < length; i++) {
      y[yAt + i] += factor * x[xAt + i];
    }
  }

  @Override
  public void addScaled(double factor, double[] x, int xAt, double[] y, int yAt, int length) {
    for (int i = 0; i < length; i++) {
      y[yAt + i] += factor * x[xAt + i];
    }
  }

  @Override
  public int nextAbove(float[] values, int from, int to, float threshold) {
    for (int i = from; i < to; i++) {
      if (values[i] > threshold) {
        return i;
      }
    }
    return to;
  }

  @Override
  public void screen(float[] values, Screen screen, float[] odd) {
    for (int c = 0; c < values.length; c++) {
      float jump = Math.abs(values[c] - screen.previous()[c]);
      boolean ordinary =
          jump >= screen.leastJump()[c]
              && jump <= screen.mostJump()[c]
              && values[c] >= screen.low()[c]
              && values[c] <= screen.high()[c];
      odd[c] = ordinary ? 0 : 1;
      if (ordinary) {
        screen.previous()[c] = values[c];
        screen.approach()[c] = screen.lastJump()[c];
        screen.lastJump()[c] = jump;
      }
    }
  }
}
