package io.neurodrip.core.simd;

import org.apiguardian.api.API;

/**
 * The loops that run across channels. None allocates. Samples are rows, as wide as the padded
 * arrays that go with them. A kernel gives the same result for some rows at once as for each in
 * turn.
 */
@API(status = API.Status.INTERNAL)
public interface ChannelKernels {
  /** The fastest that this JVM can run. */
  static ChannelKernels best() {
    return of(Kernels.best());
  }

  /** Those of the same kind as some other kernels. */
  static ChannelKernels of(Kernels kernels) {
    return ((Source) kernels).channelKernels();
  }

  /** Both of neurodrip's own {@link Kernels} are one. */
  interface Source {
    ChannelKernels channelKernels();
  }

  /**
   * Counts each channel's rows before the first whose value is not under {@code mostValue} in size,
   * jumps by more than its {@code mostJump}, or makes a run of {@code faultyRun}.
   */
  void countCalm(
      float[] samples,
      int rows,
      Jumps jumps,
      float mostValue,
      float[] mostJump,
      float faultyRun,
      float[] counts);

  /** Brings the jumps up to date with rows that are all finite. */
  void follow(float[] samples, int rows, Jumps jumps);

  /**
   * Passes some rows, times their {@code factors}, through three one-pole low-passes.
   *
   * @param memory the three poles, the sum of their outputs, and the sum of the squares of what the
   *     first one stops
   */
  void smooth(
      float[] samples, int firstRow, int rows, float[] factors, float gain, float[][] memory);

  /**
   * Writes each value times its factor, less its offset, and moves its mean towards that by a
   * share.
   */
  void level(
      float[] samples,
      int rows,
      float[] factors,
      float[] offsets,
      float share,
      float[] means,
      float[] out);

  /** {@link Kernels#filter} of each row in turn. */
  void filter(double[] section, double[] near, double[] far, double[] frames, int rows);
}
