package io.neurodrip.core.decoding;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Weighs each flicker's bands. A few trials of each class cannot fix a matrix of weights, so each
 * is the sum of three: a multiple of the identity, which needs no training at all; a pattern that
 * all frequencies share, as they come from one visual cortex; and the frequency's own.
 */
final class FlickerFit implements LogisticFit.Design {
  /**
   * How much wider than that of a pattern's entries the priors of the identity and of rest's bias
   * are.
   */
  private static final double IDENTITY = 3;

  private static final double REST_BIAS = 10;

  private final List<double[][]> trials;
  private final int[] firstBands;
  private final int bands;
  private final int entries;
  private final int channels;

  private FlickerFit(List<double[][]> trials, int[] firstBands, int bands) {
    this.trials = trials;
    this.firstBands = firstBands;
    this.bands = bands;
    entries = trials.get(0)[0].length;
    channels = (int) Math.round(Math.sqrt(entries));
  }

  static RhythmWeights of(
      List<double[][]> trials, int[] kinds, int[] firstBands, int bandsPerClass) {
    FlickerFit fit = new FlickerFit(trials, firstBands, bandsPerClass);
    return fit.weights(LogisticFit.of(fit, fit.pattern(firstBands.length + 1, 0), kinds));
  }

  /**
   * The parameters are the biases, the identity's multiples, each class's patterns, and the shared
   * ones.
   */
  private int pattern(int kind, int band) {
    return firstBands.length + bands + (kind * bands + band) * entries;
  }

  private double ofIdentity(int entry) {
    return entry % (channels + 1) == 0 ? IDENTITY / Math.sqrt(channels) : 0;
  }

  private double ofBias(int kind) {
    return firstBands[kind] < 0 ? REST_BIAS : 1;
  }

  private RhythmWeights weights(double[] parameters) {
    int classes = firstBands.length;
    double[][][] weights = new double[classes][bands][entries];
    for (int k = 0; k < classes; k++) {
      for (int band = 0; firstBands[k] >= 0 && band < bands; band++) {
        for (int e = 0; e < entries; e++) {
          weights[k][band][e] =
              parameters[pattern(k, band) + e]
                  + parameters[pattern(classes, band) + e]
                  + ofIdentity(e) * parameters[classes + band];
        }
      }
    }
    return new RhythmWeights(
        firstBands,
        weights,
        IntStream.range(0, classes).mapToDouble(k -> ofBias(k) * parameters[k]).toArray());
  }

  @Override
  public double[][] logLikelihoods(double[] parameters) {
    return trials.stream().map(weights(parameters)::logLikelihoods).toArray(double[][]::new);
  }

  @Override
  public double[] gradient(double[][] factors) {
    int classes = firstBands.length;
    double[] gradient = new double[pattern(classes + 1, 0)];
    for (int k = 0; k < classes; k++) {
      for (int i = 0; i < trials.size(); i++) {
        gradient[k] += ofBias(k) * factors[i][k];
        for (int band = 0; firstBands[k] >= 0 && band < bands; band++) {
          double[] features = trials.get(i)[firstBands[k] + band];
          for (int e = 0, at = pattern(k, band); e < entries; e++) {
            gradient[at + e] += factors[i][k] * features[e];
          }
        }
      }
      for (int band = 0; band < bands; band++) {
        for (int e = 0; e < entries; e++) {
          gradient[pattern(classes, band) + e] += gradient[pattern(k, band) + e];
          gradient[classes + band] += ofIdentity(e) * gradient[pattern(k, band) + e];
        }
      }
    }
    return gradient;
  }
}
