package io.neurodrip.core.simd;

/** The four scaled runs of memory that {@link Kernels#addTerms} adds in one pass. */
public final class Terms {
  public static final int COUNT = 4;

  final float[] factors = new float[COUNT];
  final float[][] sources = new float[COUNT][0];
  final int[] starts = new int[COUNT];

  public void set(int term, float factor, float[] source, int start) {
    factors[term] = factor;
    sources[term] = source;
    starts[term] = start;
  }
}
