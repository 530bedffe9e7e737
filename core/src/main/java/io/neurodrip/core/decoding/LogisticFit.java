package io.neurodrip.core.decoding;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.DoubleStream;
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
    /** The log likelihoods under some parameters, by trial and class. */
    double[][] logLikelihoods(double[] parameters);

    /** The gradient of the sum of the log likelihoods, each times its factor. */
    double[] gradient(double[][] factors);
  }

  private LogisticFit() {}

  /** Gradient descent with the step lengths of Barzilai and Borwein. */
  static double[] of(Design design, int size, int[] kinds) {
    Map<Integer, Long> counts = new HashMap<>();
    Arrays.stream(kinds).forEach(kind -> counts.merge(kind, 1L, Long::sum));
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
        errors[i] = RhythmWeights.times(weight, errors[i]);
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
    DoubleStream squares = Arrays.stream(scores).flatMapToDouble(Arrays::stream).map(s -> s * s);
    double spread = Math.sqrt(squares.average().orElseThrow()) + Double.MIN_NORMAL;
    double[][] scaled = RhythmWeights.times(1 / spread, scores);
    Design design =
        new Design() {
          @Override
          public double[][] logLikelihoods(double[] factor) {
            return RhythmWeights.times(factor[0], scaled);
          }

          @Override
          public double[] gradient(double[][] factors) {
            IntStream all = IntStream.range(0, scaled.length);
            return new double[] {
              all.mapToDouble(i -> RhythmWeights.dot(factors[i], scaled[i])).sum()
            };
          }
        };
    return Math.max(0.01, of(design, 1, kinds)[0]) / spread;
  }
}
