package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.decomposition.TriangularSolver_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;

/**
 * A linear discriminant for a response that is locked in time, after Sosulski and Tangermann.
 *
 * <p>The background is stationary, so the covariance of two samples depends only on their lag.
 * Averaging over all pairs of one lag estimates it from far fewer trials than an SVM needs. It uses
 * no label, so one estimate serves every fold.
 */
final class ToeplitzDiscriminant {
  /**
   * The most features, as the factorisation's cost grows with their cube. The faintest components
   * are left out to stay within it.
   */
  static final int MAX_VALUES = 1600;

  private static final double SHRINKAGE = 0.15;

  private final Shifts window;
  private final int components;
  private final int size;

  /** The covariance's lower Cholesky factor. */
  private final double[] factor;

  /**
   * From whitened trials with so many components, of which {@code window} cuts at most {@link
   * #MAX_VALUES} samples.
   */
  ToeplitzDiscriminant(Shifts window, int available, List<float[]> trials) {
    this.window = window;
    components = Math.min(available, MAX_VALUES / window.length());
    size = components * window.length();
    DMatrixRMaj covariance = covariance(trials);
    double ridge = SHRINKAGE * CommonOps_DDRM.trace(covariance) / size + Double.MIN_NORMAL;
    IntStream.range(0, size).forEach(i -> covariance.add(i, i, ridge));
    CholeskyDecomposition_F64<DMatrixRMaj> cholesky = DecompositionFactory_DDRM.chol(size, true);
    if (!cholesky.decompose(covariance)) {
      throw new BadInputException("the trials are flat");
    }
    factor = cholesky.getT(null).data;
  }

  private DMatrixRMaj covariance(List<float[]> trials) {
    double[] mean = mean(trials);
    int length = window.length();
    double[][] lagged = new double[length][components * components];
    for (float[] trial : trials) {
      double[] values = mean(List.of(trial));
      Arrays.setAll(values, i -> values[i] - mean[i]);
      for (int later = 0; later < size; later++) {
        int row = later % components * components;
        for (int t = 0; t <= later / components; t++) {
          double[] block = lagged[later / components - t];
          for (int c = 0; c < components; c++) {
            block[row + c] += values[later] * values[t * components + c];
          }
        }
      }
    }
    // Dividing each lag by the whole length tapers the long ones, and keeps the matrix positive.
    DMatrixRMaj covariance = new DMatrixRMaj(size, size);
    for (int i = 0; i < size; i++) {
      for (int j = 0; j <= i; j++) {
        double[] block = lagged[i / components - j / components];
        double value = block[i % components * components + j % components] / length / trials.size();
        covariance.set(i, j, value);
        covariance.set(j, i, value);
      }
    }
    return covariance;
  }

  private double[] mean(List<float[]> trials) {
    double[] mean = new double[size];
    for (float[] trial : trials) {
      for (int i = 0; i < size; i++) {
        mean[i] += (double) trial[window.at(0) + place(i)] / trials.size();
      }
    }
    return mean;
  }

  private int place(int value) {
    return value / components * window.width() + value % components;
  }

  Classifier fit(List<float[]> first, List<float[]> second) {
    double[] difference = mean(second);
    double[] other = mean(first);
    Arrays.setAll(difference, i -> difference[i] - other[i]);
    // Whitening favours the top of the band, where the means hold more noise than response.
    double[] weights = new double[size];
    for (int i = 0; i < size; i++) {
      double before = i < components ? 0 : difference[i - components];
      double after = i + components < size ? difference[i + components] : 0;
      weights[i] = 2 * difference[i] + before + after;
    }
    TriangularSolver_DDRM.solveL(factor, weights, size);
    double[] energy = new double[window.length()];
    IntStream.range(0, size).forEach(i -> energy[i / components] += weights[i] * weights[i]);
    double[] kept = Fading.of(energy);
    Arrays.setAll(weights, i -> weights[i] * kept[i / components]);
    double norm = Math.sqrt(Arrays.stream(weights).map(weight -> weight * weight).sum());
    TriangularSolver_DDRM.solveTranL(factor, weights, size);
    float[][] templates = new float[2][window.size()];
    for (int i = 0; i < size && norm > 0; i++) {
      templates[1][place(i)] = (float) (weights[i] / norm);
    }
    return new Classifier(window, templates, new double[2], 0, 1);
  }
}
