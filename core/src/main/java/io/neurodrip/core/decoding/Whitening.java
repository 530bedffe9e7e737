package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.statistics.Eigen;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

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
    double[] gain = new double[channels];
    for (int c = 0; c < channels; c++) {
      int group = groups[c];
      IntStream alike = IntStream.range(0, channels).filter(other -> groups[other] == group);
      double power =
          alike.mapToDouble(other -> covariance.get(other, other)).average().orElseThrow();
      gain[c] = power > 0 ? 1 / Math.sqrt(power) : 0;
    }
    IntStream.range(0, channels * channels)
        .forEach(i -> covariance.times(i, gain[i / channels] * gain[i % channels]));
    if (Arrays.stream(gain).allMatch(value -> value == 0)) {
      throw new BadInputException("the trials are flat");
    }
    Eigen eigen = Eigen.of(covariance);
    double[] variances =
        Arrays.stream(eigen.values())
            .limit(MAX_COMPONENTS)
            .map(value -> Math.max(0, value))
            .toArray();
    double floor = SHRINKAGE * Quantiles.median(variances.clone()) + 1e-6 * channels;
    DoubleStream shares = Arrays.stream(variances).map(own -> own / (own + floor));
    double total = shares.sum() * trials.get(0).length / channels;
    float[][] rows = new float[variances.length][channels];
    for (int r = 0; r < rows.length; r++) {

      double size = Math.sqrt((variances[r] + floor) * total);
      for (int c = 0; c < channels; c++) {
        rows[r][c] = (float) (eigen.vectors().get(r, c) * gain[c] / size);
      }
    }
    return new Whitening(rows);
  }

  /** The number of components, padded for the kernels. */
  public int width() {
    return Kernels.padded(rows.length);
  }

  /** Whitens a trial into samples × width. A usual trial has a length of about 1. */
  float[] apply(float[] trial) {
    int channels = rows[0].length;
    float[] table = new float[channels * width()];
    for (int i = 0; i < rows.length * channels; i++) {
      table[i % channels * width() + i / channels] = rows[i / channels][i % channels];
    }
    int length = trial.length / channels;
    float[] whitened = new float[length * width()];
    Kernels.best().multiply(trial, 0, channels, length, channels, table, 0, width(), whitened, 0);
    return whitened;
  }
}
