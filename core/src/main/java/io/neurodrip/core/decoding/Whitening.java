package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * Turns a trial's channels into principal components of about equal size.
 *
 * @param rows one per component, over the channels in SI units
 */
public record Whitening(float[][] rows) {
  private static final int MAX_COMPONENTS = 48;

  /**
   * Each variance is raised by this share of their median, so that the faintest noise is not blown
   * up.
   */
  private static final double SHRINKAGE = 0.5;

  /** Fits to trials of samples × channels; channels of one group share a unit. */
  static Whitening fit(List<float[]> trials, int[] groups) {
    int channels = groups.length;
    int width = Kernels.padded(channels);
    DMatrixRMaj covariance = new DMatrixRMaj(channels, channels);
    float[] product = new float[channels * width];
    for (float[] trial : trials) {
      int length = trial.length / channels;
      float[] across = new float[channels * length];
      float[] along = new float[length * width];
      for (int i = 0; i < trial.length; i++) {
        // Squares of tesla would underflow.
        across[i % channels * length + i / channels] =
            along[i / channels * width + i % channels] = trial[i] * 1e9f;
      }
      Kernels.best().multiply(across, 0, length, channels, length, along, 0, width, product, 0);
      for (int i = 0; i < channels * channels; i++) {
        covariance.plus(
            i, product[i / channels * width + i % channels] / 1e18 / length / trials.size());
      }
    }
    double[] gain =
        IntStream.range(0, channels)
            .mapToDouble(
                c ->
                    IntStream.range(0, channels)
                        .filter(other -> groups[other] == groups[c])
                        .mapToDouble(other -> covariance.get(other, other))
                        .average()
                        .orElseThrow())
            .map(variance -> variance > 0 ? 1 / Math.sqrt(variance) : 0)
            .toArray();
    IntStream.range(0, channels * channels)
        .forEach(i -> covariance.times(i, gain[i / channels] * gain[i % channels]));
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(channels, true, true);
    if (!eigen.decompose(covariance) || Arrays.stream(gain).allMatch(value -> value == 0)) {
      throw new BadInputException("the trials are flat");
    }
    IntToDoubleFunction variance = k -> Math.max(0, eigen.getEigenvalue(k).real);
    List<Integer> kept =
        IntStream.range(0, channels)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> -variance.applyAsDouble(k)))
            .limit(MAX_COMPONENTS)
            .toList();
    double floor =
        SHRINKAGE * Quantiles.median(kept.stream().mapToDouble(variance::applyAsDouble).toArray())
            + 1e-6 * channels;
    double total =
        kept.stream()
                .mapToDouble(k -> variance.applyAsDouble(k) / (variance.applyAsDouble(k) + floor))
                .sum()
            * trials.get(0).length
            / channels;
    return new Whitening(
        kept.stream()
            .map(
                k -> {
                  float[] row = new float[channels];
                  for (int c = 0; c < channels; c++) {
                    row[c] =
                        (float)
                            (eigen.getEigenVector(k).get(c)
                                * gain[c]
                                / Math.sqrt((variance.applyAsDouble(k) + floor) * total));
                  }
                  return row;
                })
            .toArray(float[][]::new));
  }

  /** The components, padded for the kernels. */
  public int width() {
    return Kernels.padded(rows.length);
  }

  /** Samples × width. A usual trial has a length of about 1. */
  float[] apply(float[] trial) {
    int channels = rows[0].length;
    float[] table = new float[channels * width()];
    for (int i = 0; i < rows.length * channels; i++) {
      table[i % channels * width() + i / channels] = rows[i / channels][i % channels];
    }
    float[] whitened = new float[trial.length / channels * width()];
    Kernels.best()
        .multiply(
            trial, 0, channels, trial.length / channels, channels, table, 0, width(), whitened, 0);
    return whitened;
  }
}
