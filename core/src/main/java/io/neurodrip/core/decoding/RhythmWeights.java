package io.neurodrip.core.decoding;

import java.util.Arrays;
import org.apiguardian.api.API;

/**
 * A linear classifier of the tangent space's features.
 *
 * @param firstBands by class, the first of the bands that it is weighed on; −1 for a class with no
 *     flicker
 * @param weights by class and band, a matrix of channels × channels
 */
@API(status = API.Status.INTERNAL)
public record RhythmWeights(int[] firstBands, double[][][] weights, double[] biases) {
  double[] logLikelihoods(double[][] features) {
    double[] logs = biases.clone();
    for (int k = 0; k < logs.length; k++) {
      for (int band = 0; firstBands[k] >= 0 && band < weights[k].length; band++) {
        logs[k] += dot(weights[k][band], features[firstBands[k] + band]);
      }
    }
    return logs;
  }

  static double dot(double[] one, double[] other) {
    double sum = 0;
    for (int i = 0; i < one.length; i++) {
      sum += one[i] * other[i];
    }
    return sum;
  }

  RhythmWeights times(double factor) {
    return new RhythmWeights(
        firstBands,
        Arrays.stream(weights).map(own -> times(factor, own)).toArray(double[][][]::new),
        times(factor, biases));
  }

  static double[][] times(double factor, double[][] rows) {
    return Arrays.stream(rows).map(row -> times(factor, row)).toArray(double[][]::new);
  }

  static double[] times(double factor, double[] values) {
    return Arrays.stream(values).map(value -> factor * value).toArray();
  }
}
