package io.neurodrip.core.responses;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.statistics.Normal;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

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

  /** Singular components under this share of the whole are faded a little more than is due. */
  private static final double WEAKEST = 0.025;

  private static final double CONVERGED = 0.998;
  private static final int POWER_STEPS = 24;

  /** What all spans of a length share: the cosine transform, its inverse, and a bell over rows. */
  private record Tables(Matrix cosines, Matrix inverseCosines, Matrix smoothing) {
    static Tables of(int n) {
      Matrix.Entries cosine =
          (k, t) -> Math.sqrt((k == 0 ? 1.0 : 2.0) / n) * Math.cos(Math.PI * k * (t + 0.5) / n);
      Matrix cosines = Matrix.of(n, n, cosine);
      Matrix.Entries bell =
          (r, other) ->
              Math.abs(r - other) > 8 * SMOOTHING * n
                  ? 0
                  : Normal.density((r - other) / (SMOOTHING * n));
      double[] shares = new double[n];
      Arrays.setAll(shares, r -> 1 / IntStream.range(0, n).mapToDouble(c -> bell.at(r, c)).sum());
      return new Tables(cosines, cosines.transposed(), Matrix.of(n, n, bell).scaledRows(shares));
    }
  }

  private static final Map<Integer, Tables> TABLES = new ConcurrentHashMap<>();

  private final Tables tables;
  private final double[] window;
  private final List<Matrix> overlaps = new ArrayList<>();

  /** Makes templates that are zero where a window, with a weight for each frame of the span, is. */
  Denoiser(double[] window) {
    this.window = window;
    tables = TABLES.computeIfAbsent(window.length, Tables::of);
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

  Matrix denoised(Matrix whole, double noise) {
    Matrix mean = whole.scaledRows(window);
    Matrix spectrum = tables.cosines.times(mean);
    double[] byFrequency = gains(spectrum, noise);
    double[] byTime = gains(mean, noise);
    Matrix smooth = tables.inverseCosines.times(spectrum.scaledRows(byFrequency));
    Arrays.setAll(byTime, t -> Math.sqrt(byTime[t]) * window[t]);
    return fewSources(smooth.scaledRows(byTime));
  }

  /** Wiener's gain for each row, as a share of the greatest. */
  private double[] gains(Matrix matrix, double noise) {
    Matrix powers = tables.smoothing.times(matrix.rowPowers());
    double[] gains =
        Arrays.stream(powers.column(0))
            .map(power -> power > noise ? 1 - noise / power : 0)
            .toArray();
    double most = Arrays.stream(gains).max().orElseThrow();
    return Arrays.stream(gains).map(gain -> most > 0 ? Math.max(FLOOR, gain / most) : 1).toArray();
  }

  /**
   * Weighs each singular component by its share of the first. A response has a few sources, and
   * noise is spread over all.
   */
  static Matrix fewSources(Matrix matrix) {
    double size = Math.sqrt(matrix.dot(matrix));
    if (Math.min(matrix.rows, matrix.columns) == 1
        || !(size > Float.MIN_NORMAL && size < Float.MAX_VALUE)) {
      return matrix;
    }
    Matrix unit = matrix.scaled(1 / size);
    boolean isWide = matrix.columns > matrix.rows;
    Matrix gram = isWide ? unit.times(unit.transposed()) : unit.transposed().times(unit);
    gram = gram.scaled(1 / Math.sqrt(gram.dot(gram)));
    Matrix shares = root(gram).scaled(1 / Math.sqrt(largestEigenvalue(gram)));
    return isWide ? shares.times(matrix) : matrix.times(shares);
  }

  /**
   * The square root of a symmetric matrix with eigenvalues from 0 to 1, by Newton and Schulz's
   * iteration with Chen and Chow's scaling. Its few products take a fraction of the time of an
   * eigendecomposition. They take turns in the same memory, which so stays in the cache.
   */
  private static Matrix root(Matrix square) {
    Matrix root = square.scaled(1);
    Matrix inverseRoot = new Matrix(square.rows, square.rows);
    Matrix step = new Matrix(square.rows, square.rows);
    Matrix spare = new Matrix(square.rows, square.rows);
    for (double least = WEAKEST; least <= CONVERGED; ) {
      boolean isFirst = least == WEAKEST;
      double scale = Math.sqrt(3 / (1 + least + least * least));
      least *= scale * (3 - Math.pow(scale * least, 2)) / 2;
      // The inverse root starts as the identity, and its last value is of no use.
      Matrix product = isFirst ? root : inverseRoot.times(root, spare);
      step.clear().add(-Math.pow(scale, 3) / 2, product).addToDiagonal(1.5 * scale);
      Matrix used = root;
      root = root.times(step, spare);
      spare = inverseRoot;
      inverseRoot =
          isFirst || least > CONVERGED ? used.clear().add(1, step) : step.times(inverseRoot, used);
    }
    return root;
  }

  /** By power iteration, from the row with the largest diagonal. */
  private static double largestEigenvalue(Matrix square) {
    int first = Ranks.largest(0, square.rows, r -> square.get(r, r));
    Matrix vector = square.rows(first, 1);
    for (int step = 0; step < POWER_STEPS; step++) {
      vector = vector.scaled(1 / Math.sqrt(vector.dot(vector))).times(square);
    }
    return Math.sqrt(vector.dot(vector));
  }
}
