package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Makes a span of background white: {@code temporal · span · spatial} has entries that are
 * independent, and of about unit size.
 *
 * @param sizes the background's size on each channel, up to a common factor
 */
record Whitener(Matrix temporal, Matrix spatial, double[] sizes) {
  /** Shares of the variance that are added, so that what the filters took out is not blown up. */
  private static final double TEMPORAL_RIDGE = 0.005;

  private static final double SPATIAL_RIDGE = 0.005;

  static Whitener of(Matrix spatial, double[] autocorrelation, Matrix covariance) {
    double[] sizes = new double[covariance.rows];
    Arrays.setAll(sizes, c -> Math.sqrt(covariance.get(c, c)));
    return new Whitener(temporal(autocorrelation), spatial, sizes);
  }

  /** The temporal part for a background with some autocorrelation. */
  static Matrix temporal(double[] autocorrelation) {
    int length = autocorrelation.length;
    double variance = autocorrelation[0] > 0 ? autocorrelation[0] : 1;
    Matrix.Entries correlation =
        (r, c) -> r == c ? 1 + TEMPORAL_RIDGE : autocorrelation[Math.abs(r - c)] / variance;
    return Matrix.of(length, length, correlation).inverseRoot();
  }

  /** The spatial part for some channels, from a covariance over so many frames. */
  static Matrix spatial(Matrix covariance, BitSet channels, double frames) {
    int[] used = channels.stream().filter(c -> covariance.get(c, c) > 0).toArray();
    double[] sizes =
        Arrays.stream(used).mapToDouble(c -> Math.sqrt(covariance.get(c, c))).toArray();
    // With few frames for so many channels, the weakest directions are chance.
    double ridge = SPATIAL_RIDGE + Math.pow(used.length / (used.length + frames), 2);
    Matrix.Entries correlation =
        (r, c) -> r == c ? 1 + ridge : covariance.get(used[r], used[c]) / sizes[r] / sizes[c];
    Matrix root = Matrix.of(used.length, used.length, correlation).inverseRoot();
    int[] index =
        IntStream.range(0, covariance.rows).map(c -> Arrays.binarySearch(used, c)).toArray();
    return Matrix.of(
        covariance.rows,
        Math.max(1, used.length),
        (c, k) -> index[c] < 0 ? 0 : root.get(k, index[c]) / sizes[index[c]]);
  }

  Matrix whiten(Matrix span) {
    return temporal.times(span.times(spatial));
  }

  /** The weights on the signal itself that give the same match as a template in whitened signal. */
  Matrix weightsOf(Matrix template) {
    return spatial.times(template.transposed().times(temporal)).transposed();
  }
}
