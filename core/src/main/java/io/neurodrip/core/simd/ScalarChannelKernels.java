package io.neurodrip.core.simd;

/** The fallback, and the reference that the SIMD kernels are tested against. */
final class ScalarChannelKernels implements ChannelKernels {
  @Override
  public void countCalm(
      float[] samples,
      int rows,
      Jumps jumps,
      float mostValue,
      float[] mostJump,
      float faultyRun,
      float[] counts) {
    for (int c = 0; c < counts.length; c++) {
      float previous = jumps.previous()[c];
      float run = jumps.run()[c];
      int row = 0;
      for (; row < rows; row++) {
        float value = samples[row * counts.length + c];
        float jump = Math.abs(value - previous);
        run = jump == 0 ? run + 1 : 0;
        if (!(Math.abs(value) < mostValue && jump <= mostJump[c] && run < faultyRun)) {
          break;
        }
        previous = value;
      }
      counts[c] = row;
    }
  }

  @Override
  public void follow(float[] samples, int rows, Jumps jumps) {
    int width = jumps.previous().length;
    for (int row = 0; row < rows; row++) {
      for (int c = 0; c < width; c++) {
        jumps.follow(c, samples[row * width + c]);
      }
    }
  }

  @Override
  public void smooth(
      float[] samples, int firstRow, int rows, float[] factors, float gain, float[][] memory) {
    for (int row = firstRow; row < firstRow + rows; row++) {
      for (int c = 0; c < factors.length; c++) {
        float quick = samples[row * factors.length + c] * factors[c] - memory[0][c];
        memory[0][c] += gain * quick;
        memory[1][c] += gain * (memory[0][c] - memory[1][c]);
        memory[2][c] += gain * (memory[1][c] - memory[2][c]);
        memory[3][c] += memory[2][c];
        memory[4][c] += quick * quick;
      }
    }
  }

  @Override
  public void level(
      float[] samples,
      int rows,
      float[] factors,
      float[] offsets,
      float share,
      float[] means,
      float[] out) {
    for (int at = 0; at < rows * factors.length; at += factors.length) {
      for (int c = 0; c < factors.length; c++) {
        float value = (float) ((double) samples[at + c] * factors[c] - offsets[c]);
        means[c] += share * (value - means[c]);
        out[at + c] = value;
      }
    }
  }

  @Override
  public void filter(double[] section, double[] near, double[] far, double[] frames, int rows) {
    for (int at = 0; at < rows * near.length; at += near.length) {
      for (int c = 0; c < near.length; c++) {
        double in = frames[at + c];
        double out = section[0] * in + near[c];
        near[c] = section[1] * in - section[3] * out + far[c];
        far[c] = section[2] * in - section[4] * out;
        frames[at + c] = out;
      }
    }
  }
}
