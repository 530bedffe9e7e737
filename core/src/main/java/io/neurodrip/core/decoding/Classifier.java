package io.neurodrip.core.decoding;

import java.util.Arrays;

/**
 * Scores a whitened trial as (the second template's best match − the first's − threshold) / spread.
 *
 * @param centres each class's mean shift in training, from which delays are counted
 * @param usualPower a trial with a larger squared length is noisier, and its score is shrunk in
 *     proportion; infinite for never
 */
public record Classifier(
    Shifts shifts,
    float[][] templates,
    double[] centres,
    double threshold,
    double spread,
    double usualPower) {
  public Classifier(
      Shifts shifts, float[][] templates, double[] centres, double threshold, double spread) {
    this(shifts, templates, centres, threshold, spread, Double.POSITIVE_INFINITY);
  }

  double score(float[] trial) {
    double score = (match(trial, 1) - match(trial, 0) - threshold) / spread;
    return Double.isFinite(usualPower)
        ? score / Math.max(1, Decoder.power(trial) / usualPower)
        : score;
  }

  private double match(float[] trial, int kind) {
    return Arrays.stream(shifts.scores(trial, templates[kind])).max().orElseThrow();
  }

  /** The trial's delay in samples, on the assumption that it is of the given class. */
  double delay(float[] trial, int kind) {
    return shifts.delay(shifts.scores(trial, templates[kind])) - centres[kind];
  }
}
