package io.neurodrip.core.decoding.internal;

import java.util.Arrays;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Multinomial logistic regression with a unit Gaussian prior on each parameter. Each class weighs
 * the same in all, however rare it is.
 */
final class LogisticFit {
  private static final int MAX_STEPS = 1000;
  private static final double TOLERANCE = 1e-4;

  /** Log likelihoods that are linear in the parameters. */
  interface Design {
    /** By trial and class. */
    double[][] logLikelihoods(double[] parameters);

    /** The gradient of the sum of the log likelihoods, each times its factor. */
    double[] gradient(double[][] factors);
  }

  private LogisticFit() {}

  /** Gradient descent with the step lengths of Barzilai and Borwein. */
  static double[] of(Design design, int size, int[] kinds) {
    Map<Integer, Long> counts =
        Arrays.stream(kinds)
            .boxed()
            .collect(Collectors.groupingBy(kind -> kind, Collectors.counting()));
    double[] parameters = new double[size];
    double[] before = new double[size];
    double length = 1e-4;
    for (int step = 0; step < MAX_STEPS; step++) {
      double[][] errors = design.logLikelihoods(parameters);
      for (int i = 0; i < kinds.length; i++) {
        errors[i] = Softmax.of(errors[i]);
        errors[i][kinds[i]] -= 1;
        double weight =
            (double) kinds.length / counts.size() / (double) counts.getOrDefault(kinds[i], 1L);
        errors[i] = Arrays.stream(errors[i]).map(error -> weight * error).toArray();
      }
      double[] slope = design.gradient(errors);
      Arrays.setAll(slope, p -> slope[p] + parameters[p]);
      if (RhythmWeights.dot(slope, slope) < TOLERANCE * TOLERANCE) {
        break;
      }
      double[] last = before;
      double[] change = IntStream.range(0, size).mapToDouble(p -> last[p] - slope[p]).toArray();
      length *= step == 0 ? 1 : RhythmWeights.dot(last, change) / RhythmWeights.dot(change, change);
      for (int p = 0; p < size; p++) {
        parameters[p] -= length * slope[p];
      }
      before = slope;
    }
    return parameters;
  }

  /** The factor that turns held-out scores into log likelihoods; tiny if they tell nothing. */
  static double temperature(double[][] scores, int[] kinds) {
    double spread =
        Math.sqrt(
                Arrays.stream(scores)
                    .flatMapToDouble(Arrays::stream)
                    .map(score -> score * score)
                    .average()
                    .orElseThrow())
            + Double.MIN_NORMAL;
    double[][] scaled =
        Arrays.stream(scores)
            .map(row -> Arrays.stream(row).map(score -> score / spread).toArray())
            .toArray(double[][]::new);
    Design design =
        new Design() {
          @Override
          public double[][] logLikelihoods(double[] factor) {
            return Arrays.stream(scaled)
                .map(row -> Arrays.stream(row).map(score -> factor[0] * score).toArray())
                .toArray(double[][]::new);
          }

          @Override
          public double[] gradient(double[][] factors) {
            return new double[] {
              IntStream.range(0, scaled.length)
                  .mapToDouble(i -> RhythmWeights.dot(factors[i], scaled[i]))
                  .sum()
            };
          }
        };
    return Math.max(0.01, of(design, 1, kinds)[0]) / spread;
  }
}
