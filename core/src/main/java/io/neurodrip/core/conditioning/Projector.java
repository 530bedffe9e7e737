package io.neurodrip.core.conditioning;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.ejml.data.DGrowArray;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;

/** Takes some spatial patterns out of every sample, as MNE's signal-space projection does. */
@API(status = API.Status.INTERNAL)
public final class Projector {
  /**
   * Patterns that nearly repeat others are left out below this share of the largest singular value.
   */
  private static final double LEAST_SHARE = 1e-2;

  /** Orthonormal, each with a weight for every channel. */
  private final double[][] patterns;

  /** Each vector has a weight for every channel, and some weight. */
  public Projector(List<double[]> vectors) {
    DMatrixRMaj rows =
        new DMatrixRMaj(vectors.stream().map(Projector::unit).toArray(double[][]::new));
    DMatrixRMaj basis = new DMatrixRMaj(1, 1);
    DGrowArray values = new DGrowArray();
    SingularOps_DDRM.svd(rows, null, values, basis);
    // Channels that take no part, as a trigger line, must stay exactly as they are.
    IntPredicate isUnused = c -> vectors.stream().allMatch(vector -> vector[c] == 0);
    patterns =
        IntStream.range(0, values.length)
            .filter(k -> values.get(k) > LEAST_SHARE * values.get(0))
            .mapToObj(
                k ->
                    IntStream.range(0, rows.numCols)
                        .mapToDouble(c -> isUnused.test(c) ? 0 : basis.get(k, c))
                        .toArray())
            .toArray(double[][]::new);
  }

  private static double[] unit(double[] vector) {
    double length = Math.sqrt(Arrays.stream(vector).map(weight -> weight * weight).sum());
    return Arrays.stream(vector).map(weight -> weight / length).toArray();
  }

  public int count() {
    return patterns.length;
  }

  /** In place. A missing value stays missing, and spoils no other channel. */
  public void apply(float[] frames) {
    double[] frame = new double[patterns[0].length];
    for (int at = 0; at < frames.length; at += frame.length) {
      for (int c = 0; c < frame.length; c++) {
        frame[c] = Float.isFinite(frames[at + c]) ? frames[at + c] : 0;
      }
      for (double[] pattern : patterns) {
        double size = 0;
        for (int c = 0; c < frame.length; c++) {
          size += pattern[c] * frame[c];
        }
        for (int c = 0; c < frame.length; c++) {
          frame[c] -= size * pattern[c];
        }
      }
      for (int c = 0; c < frame.length; c++) {
        frames[at + c] = Float.isFinite(frames[at + c]) ? (float) frame[c] : Float.NaN;
      }
    }
  }
}
