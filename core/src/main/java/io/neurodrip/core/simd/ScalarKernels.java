package io.neurodrip.core.simd;

import java.util.Arrays;

/** The fallback, and the reference that the SIMD kernels are tested against. */
final class ScalarKernels implements Kernels, ChannelKernels.Source {
  private final String reason;
  private final ChannelKernels acrossChannels = new ScalarChannelKernels();

  ScalarKernels(String reason) {
    this.reason = reason;
  }

  @Override
  public String description() {
    return "scalar fallback (" + reason + ")";
  }

  @Override
  public ChannelKernels channelKernels() {
    return acrossChannels;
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
  public void addTerms(Terms terms, float[] y, int yAt, int length) {
    for (int t = 0; t < Terms.COUNT; t++) {
      addScaled(terms.factors[t], terms.sources[t], terms.starts[t], y, yAt, length);
    }
  }

  @Override
  public void multiplySquare(double[] x, double[] matrix, int stride, int size, double[] out) {
    Arrays.fill(out, 0, size, 0);
    for (int r = 0; r < size; r++) {
      for (int c = 0; c < size; c++) {
        out[c] += x[r] * matrix[r * stride + c];
      }
    }
  }

  @Override
  public void addOuter(double factor, double[] x, double[] matrix, int stride, int size) {
    for (int r = 0; r < size; r++) {
      for (int c = 0; c < size; c++) {
        matrix[r * stride + c] += factor * x[r] * x[c];
      }
    }
  }

  @Override
  public void columnMaxima(float[] values, int at, int stride, int rows, float[] out) {
    Arrays.fill(out, 0);
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < out.length; c++) {
        if (values[at + r * stride + c] > out[c]) {
          out[c] = values[at + r * stride + c];
        }
      }
    }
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
