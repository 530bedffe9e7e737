package io.neurodrip.core.decoding;

import io.neurodrip.core.statistics.Eigen;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Lays covariances flat around a reference, where a linear classifier can use them: each is
 * whitened by the reference, and replaced by its matrix logarithm. Moving the reference to each
 * recording's own mean takes out the drift between recordings, and needs no label.
 */
final class TangentSpace {
  private static final double SHRINKAGE = 0.01;

  /**
   * What is added to each eigenvalue before its logarithm. A narrow band has too few coefficients
   * to fill every direction, and only its largest eigenvalue is flicker.
   */
  private static final double FLOOR = 0.1;

  private static final double FLICKER_FLOOR = 2;

  private final boolean isFlicker;
  private final List<DMatrixRMaj> whiteners;

  /** With one reference for each band. */
  TangentSpace(boolean isFlicker, List<DMatrixRMaj> references) {
    this.isFlicker = isFlicker;
    whiteners = references.stream().map(TangentSpace::whitener).toList();
  }

  /** Each channel is scaled first, so that units do not matter. */
  private static DMatrixRMaj whitener(DMatrixRMaj reference) {
    double[] gains = new double[reference.numRows];
    Arrays.setAll(gains, c -> reference.get(c, c) > 0 ? 1 / Math.sqrt(reference.get(c, c)) : 0);
    DMatrixRMaj correlation = reference.copy();
    CommonOps_DDRM.multRows(gains, correlation);
    CommonOps_DDRM.multCols(correlation, gains);
    DMatrixRMaj whitener = map(correlation, value -> 1 / Math.sqrt(Math.max(0, value) + SHRINKAGE));
    CommonOps_DDRM.multCols(whitener, gains);
    return whitener;
  }

  /** Applies a function to a symmetric matrix's eigenvalues. */
  static DMatrixRMaj map(DMatrixRMaj symmetric, DoubleUnaryOperator function) {
    Eigen eigen = Eigen.of(symmetric);
    DMatrixRMaj scaled = eigen.vectors().copy();
    CommonOps_DDRM.multRows(Arrays.stream(eigen.values()).map(function).toArray(), scaled);
    return CommonOps_DDRM.multTransA(eigen.vectors(), scaled, null);
  }

  private DMatrixRMaj whitened(int band, DMatrixRMaj covariance) {
    DMatrixRMaj whitener = whiteners.get(band);
    return CommonOps_DDRM.multTransB(
        CommonOps_DDRM.mult(whitener, covariance, null), whitener, null);
  }

  private double level(int band, Rhythms.Measure measure) {
    return CommonOps_DDRM.trace(whitened(band, measure.background()))
        / measure.background().numRows;
  }

  /** The power of a trial's background, which is about 1 for a usual one. */
  double level(List<Rhythms.Measure> measures) {
    return IntStream.range(0, measures.size())
        .mapToDouble(band -> level(band, measures.get(band)))
        .average()
        .orElseThrow();
  }

  /**
   * By band, a matrix of channels × channels. Flicker is measured against its own trial's level.
   */
  double[][] features(List<Rhythms.Measure> measures) {
    double floor = isFlicker ? FLICKER_FLOOR : FLOOR;
    double[][] features = new double[measures.size()][];
    for (int band = 0; band < features.length; band++) {
      double level = isFlicker ? level(band, measures.get(band)) + Double.MIN_NORMAL : 1;
      DoubleUnaryOperator logarithm =
          value ->
              Math.sqrt(1 + floor) * Math.log((Math.max(0, value) / level + floor) / (1 + floor));
      features[band] = map(whitened(band, measures.get(band).signal()), logarithm).data;
    }
    return features;
  }
}
