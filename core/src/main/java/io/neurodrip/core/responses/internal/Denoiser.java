package io.neurodrip.core.responses.internal;

import io.neurodrip.core.statistics.Normal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Turns a whitened mean of trials into a template: it fades what holds only noise, and takes out
 * what the responses to other labels add to it.
 */
final class Denoiser {
  /** Powers are smoothed over this share of the span, or of the band. */
  private static final double SMOOTHING = 0.05;

  /** No part is faded to less than this share of the strongest. */
  private static final double FLOOR = 0.05;

  /** Another label's share of the mean is ignored under about this share of its energy. */
  private static final double NEGLIGIBLE = 0.02;

  private static final Map<Integer, Matrix> COSINES = new ConcurrentHashMap<>();

  private final Matrix cosines;
  private final Matrix inverseCosines;

  private final List<Matrix> overlaps = new ArrayList<>();

  /** For spans of so many frames. */
  Denoiser(int length) {
    cosines =
        COSINES.computeIfAbsent(
            length,
            n ->
                Matrix.of(
                    n,
                    n,
                    (k, t) ->
                        Math.sqrt((k == 0 ? 1.0 : 2.0) / n)
                            * Math.cos(Math.PI * k * (t + 0.5) / n)));
    inverseCosines = cosines.transposed();
  }

  /** Makes templates blind to what another label's response adds to a mean of some energy. */
  void avoid(Matrix overlap, double noise, double energy) {
    Matrix shape = withoutOverlaps(denoised(overlap, noise));
    overlaps.add(shape.scaled(1 / Math.sqrt(shape.dot(shape) + NEGLIGIBLE * energy)));
  }

  Matrix withoutOverlaps(Matrix whitened) {
    Matrix rest = whitened.scaled(1);
    overlaps.forEach(shape -> rest.add(-rest.dot(shape), shape));
    return rest;
  }

  /** The template of a mean whose entries hold noise of some variance. */
  Matrix template(Matrix mean, double noise) {
    return withoutOverlaps(denoised(withoutOverlaps(mean), noise));
  }

  Matrix denoised(Matrix mean, double noise) {
    Matrix spectrum = cosines.times(mean);
    double[] byFrequency = gains(spectrum, noise);
    double[] byTime = gains(mean, noise);
    Matrix smooth =
        inverseCosines.times(
            Matrix.of(mean.rows, mean.columns, (k, c) -> byFrequency[k] * spectrum.get(k, c)));
    return fewSources(
        Matrix.of(mean.rows, mean.columns, (t, c) -> Math.sqrt(byTime[t]) * smooth.get(t, c)));
  }

  /** Wiener's gain for each row, as a share of the greatest. */
  private static double[] gains(Matrix matrix, double noise) {
    int rows = matrix.rows;
    double[] powers = new double[rows];
    for (int r = 0; r < rows; r++) {
      for (int c = 0; c < matrix.columns; c++) {
        powers[r] += matrix.get(r, c) * matrix.get(r, c) / matrix.columns;
      }
    }
    double[] bell =
        IntStream.range(0, rows).mapToDouble(d -> Normal.density(d / (SMOOTHING * rows))).toArray();
    double[] gains = new double[rows];
    for (int r = 0; r < rows; r++) {
      double sum = 0;
      double total = 0;
      for (int other = 0; other < rows; other++) {
        sum += bell[Math.abs(r - other)] * powers[other];
        total += bell[Math.abs(r - other)];
      }
      gains[r] = sum > noise * total ? 1 - noise * total / sum : 0;
    }
    double most = Arrays.stream(gains).max().orElseThrow();
    return Arrays.stream(gains).map(gain -> most > 0 ? Math.max(FLOOR, gain / most) : 1).toArray();
  }

  /**
   * Weighs each singular component by its share of the first. A response has a few sources, and
   * noise is spread over all.
   */
  private static Matrix fewSources(Matrix matrix) {
    if (matrix.columns > matrix.rows) {
      return fewSources(matrix.transposed()).transposed();
    }
    int size = matrix.columns;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (size == 1 || !eigen.decompose(matrix.transposed().times(matrix).inDoubles())) {
      return matrix;
    }
    double[] values =
        IntStream.range(0, size)
            .mapToDouble(k -> Math.sqrt(Math.max(0, eigen.getEigenvalue(k).real)))
            .toArray();
    double most = Math.max(Double.MIN_NORMAL, Arrays.stream(values).max().orElseThrow());
    Matrix root =
        Matrix.of(
            size, size, (c, k) -> eigen.getEigenVector(k).get(c) * Math.sqrt(values[k] / most));
    return matrix.times(root).times(root.transposed());
  }
}
