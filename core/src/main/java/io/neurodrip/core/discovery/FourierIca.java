package io.neurodrip.core.discovery;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.statistics.Eigen;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.SingularOps_DDRM;

/**
 * Separates a signal into sources that wax and wane on their own, by independent component analysis
 * of its short-time Fourier transform (Hyvärinen et al., 2010). Two rhythms of one frequency come
 * apart because their bursts do, and a muscle or an eye is set aside as a source of its own.
 *
 * <p>A tile is a few neighbouring frequencies of one segment. Among the rotations of the whitened
 * signal, FastICA's fixed point finds the one that minimises Σ log(½ + p), where p is a source's
 * mean square in a tile.
 */
final class FourierIca {
  private static final double SEGMENT_SECONDS = 1;
  private static final int BINS_PER_TILE = 4;

  /** Each frequency of a tile has a real and an imaginary part. */
  private static final int TILE_VALUES = 2 * BINS_PER_TILE;

  private static final int MAX_TILES = 4096;
  private static final int ROUNDS = 100;

  /** Added to a tile's power, so that the logarithm does not chase the quietest tiles. */
  private static final double SOFTENING = 0.5;

  /** A direction with less than this share of the largest variance is rounding, and no source. */
  private static final double MIN_VARIANCE = 1e-5;

  /**
   * Both are columns over the components of some {@link Spectra}.
   *
   * @param pattern what the source adds to them
   * @param filter the weights that give the source, and none of the others
   */
  record Source(DMatrixRMaj pattern, DMatrixRMaj filter) {}

  private FourierIca() {}

  /** The sources between two frequencies; none if the signal is silent there. */
  static List<Source> sources(Frames signal, Spectra spectra, double lowHz, double highHz) {
    List<Matrix> tiles = tiles(signal, spectra, lowHz, highHz);
    Matrix covariance = new Matrix(spectra.components(), spectra.components());
    tiles.forEach(
        one -> covariance.add(1.0 / (TILE_VALUES * one.rows), one.transposed().times(one)));
    Eigen principal = Eigen.of(covariance.inDoubles());
    double[] variances = principal.values();
    int count =
        (int) Arrays.stream(variances).filter(one -> one > MIN_VARIANCE * variances[0]).count();
    if (count == 0) {
      return List.of();
    }
    Matrix axes = Matrix.of(principal.vectors()).rows(0, count).transposed();
    Matrix whitening = axes.scaledColumns(k -> 1 / Math.sqrt(variances[k]));
    Matrix rotation = rotation(tiles.stream().map(one -> one.times(whitening)).toList());
    DMatrixRMaj filters = whitening.times(rotation).inDoubles();
    DMatrixRMaj patterns =
        axes.scaledColumns(k -> Math.sqrt(variances[k])).times(rotation).inDoubles();
    return IntStream.range(0, count)
        .mapToObj(
            k ->
                new Source(
                    CommonOps_DDRM.extractColumn(patterns, k, null),
                    CommonOps_DDRM.extractColumn(filters, k, null)))
        .toList();
  }

  /**
   * For each value of a tile, a matrix with a row for each tile and a column for each component.
   */
  private static List<Matrix> tiles(Frames signal, Spectra spectra, double lowHz, double highHz) {
    int segment =
        Math.min(
                signal.samples(),
                Math.max(4 * BINS_PER_TILE, (int) (SEGMENT_SECONDS * signal.sfreq())))
            / 2
            * 2;
    List<double[][]> transforms = spectra.transforms(signal, segment);
    int firstBin =
        Math.max(
            1, Math.min(segment / 2 - BINS_PER_TILE, (int) (lowHz * segment / signal.sfreq())));
    int bands = Math.max(1, ((int) (highHz * segment / signal.sfreq()) - firstBin) / BINS_PER_TILE);
    long all = (long) bands * transforms.size();
    int kept = (int) Math.min(MAX_TILES, all);
    return IntStream.range(0, TILE_VALUES)
        .mapToObj(
            value ->
                Matrix.of(
                    kept,
                    spectra.components(),
                    (row, component) -> {
                      int tile = (int) (row * all / kept);
                      int bin = firstBin + tile / transforms.size() * BINS_PER_TILE;
                      return transforms
                          .get(tile % transforms.size())[component][(2 * bin + value) % segment];
                    }))
        .toList();
  }

  /** The orthogonal matrix whose columns give the sources of whitened tiles. */
  private static Matrix rotation(List<Matrix> tiles) {
    int count = tiles.get(0).columns;
    int rows = tiles.get(0).rows;
    List<Matrix> turned = tiles.stream().map(Matrix::transposed).toList();
    Matrix rotation = new Matrix(count, count).addToDiagonal(1);
    for (int round = 0; round < ROUNDS && count > 1; round++) {
      Matrix present = rotation;
      List<Matrix> sources = tiles.stream().map(one -> one.times(present)).toList();
      Matrix powers = new Matrix(rows, count);
      sources.forEach(one -> powers.add(1.0 / TILE_VALUES, one.scaledEntries(one)));
      double[] curvatures = new double[count];
      Matrix slopes =
          Matrix.of(
              rows,
              count,
              (tile, k) -> {
                double slope = 1 / (SOFTENING + powers.get(tile, k));
                curvatures[k] += slope * (TILE_VALUES - 2 * powers.get(tile, k) * slope);
                return slope;
              });
      Matrix next = rotation.scaledColumns(k -> -curvatures[k]);
      for (int value = 0; value < TILE_VALUES; value++) {
        next.add(1, turned.get(value).times(sources.get(value).scaledEntries(slopes)));
      }
      rotation = nearestOrthogonal(next);
    }
    return rotation;
  }

  private static Matrix nearestOrthogonal(Matrix square) {
    DMatrixRMaj left = new DMatrixRMaj();
    DMatrixRMaj right = new DMatrixRMaj();
    if (!SingularOps_DDRM.svd(square.inDoubles(), left, new DGrowArray(), right)) {
      throw new IllegalStateException("the sources' rotation has no singular values");
    }
    return Matrix.of(CommonOps_DDRM.mult(left, right, null));
  }
}
