package io.neurodrip.core.decoding;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Weighs broad bands by ridge regression on the classes. A rhythm that a task changes has few
 * sources, and the rest of a matrix of weights is noise. So its eigenvalues are cubed, which keeps
 * the few patterns that stand out, as common spatial patterns do.
 */
final class PatternFit {
  /** The ridge penalty, as a share of a trial's mean squared length. */
  private static final double RIDGE = 0.3;

  private PatternFit() {}

  /** Each class's weights have length 1, and are yet to be calibrated. */
  static RhythmWeights of(List<double[][]> trials, int[] kinds, int classes) {
    int bands = trials.get(0).length;
    int entries = trials.get(0)[0].length;
    int channels = (int) Math.round(Math.sqrt(entries));
    int[] counts = new int[classes];
    Arrays.stream(kinds).forEach(kind -> counts[kind]++);
    double[][] rows = new double[trials.size()][];
    Arrays.setAll(
        rows, i -> Arrays.stream(trials.get(i)).flatMapToDouble(Arrays::stream).toArray());
    DMatrixRMaj features = new DMatrixRMaj(rows);
    DMatrixRMaj shares = new DMatrixRMaj(1, kinds.length);
    Arrays.setAll(shares.data, i -> 1.0 / classes / counts[kinds[i]]);
    double[] centre = CommonOps_DDRM.mult(shares, features, null).data;
    Arrays.setAll(features.data, i -> features.data[i] - centre[i % centre.length]);
    DMatrixRMaj gram = CommonOps_DDRM.multTransB(features, features, null);
    double ridge = RIDGE * CommonOps_DDRM.trace(gram) / kinds.length + Double.MIN_NORMAL;
    DMatrixRMaj targets = new DMatrixRMaj(kinds.length, classes);
    for (int i = 0; i < kinds.length; i++) {
      gram.add(i, i, ridge / (shares.get(i) * kinds.length));
      for (int k = 0; k < classes; k++) {
        targets.set(i, k, (k == kinds[i] ? 1 : 0) - 1.0 / classes);
      }
    }
    DMatrixRMaj duals = new DMatrixRMaj(kinds.length, classes);
    CommonOps_DDRM.solve(gram, targets, duals);
    double[] rough = CommonOps_DDRM.multTransA(duals, features, null).data;
    double[][][] weights = new double[classes][bands][];
    double[] biases = new double[classes];
    for (int k = 0; k < classes; k++) {
      double squares = Double.MIN_NORMAL;
      for (int band = 0; band < bands; band++) {
        int from = (k * bands + band) * entries;
        double[] own = Arrays.copyOfRange(rough, from, from + entries);
        DMatrixRMaj matrix = DMatrixRMaj.wrap(channels, channels, own);
        weights[k][band] = TangentSpace.map(matrix, value -> value * value * value).data;
        squares += RhythmWeights.dot(weights[k][band], weights[k][band]);
      }
      double length = Math.sqrt(squares);
      for (int band = 0; band < bands; band++) {
        weights[k][band] = Arrays.stream(weights[k][band]).map(weight -> weight / length).toArray();
        double[] mean = Arrays.copyOfRange(centre, band * entries, (band + 1) * entries);
        biases[k] -= RhythmWeights.dot(weights[k][band], mean);
      }
    }
    return new RhythmWeights(new int[classes], weights, biases);
  }
}
