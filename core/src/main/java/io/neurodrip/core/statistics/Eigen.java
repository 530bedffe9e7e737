package io.neurodrip.core.statistics;

import java.util.Arrays;
import org.apiguardian.api.API;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The eigenvalues of a symmetric matrix, the largest first.
 *
 * @param vectors one per row, in that order
 */
@API(status = API.Status.INTERNAL)
public record Eigen(double[] values, DMatrixRMaj vectors) {
  public static Eigen of(DMatrixRMaj symmetric) {
    int size = symmetric.numRows;
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(size, true, true);
    if (!eigen.decompose(symmetric.copy())) {
      throw new IllegalStateException("a covariance of " + size + " rows has no eigenvalues");
    }
    int[] order = Ranks.descending(0, size, k -> eigen.getEigenvalue(k).real);
    DMatrixRMaj vectors = new DMatrixRMaj(size, size);
    for (int k = 0; k < size; k++) {
      System.arraycopy(eigen.getEigenVector(order[k]).data, 0, vectors.data, k * size, size);
    }
    return new Eigen(
        Arrays.stream(order).mapToDouble(k -> eigen.getEigenvalue(k).real).toArray(), vectors);
  }
}
