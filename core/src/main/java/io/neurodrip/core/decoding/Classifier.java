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
    double[] matches =
        Arrays.stream(templates)
            .mapToDouble(
                template -> Arrays.stream(shifts.scores(trial, template)).max().orElseThrow())
            .toArray();
    double score = (matches[1] - matches[0] - threshold) / spread;
    return Double.isFinite(usualPower)
        ? score / Math.max(1, Decoder.power(trial) / usualPower)
        : score;
  }

  /** In samples, if the trial is of a class. */
  double delay(float[] trial, int kind) {
    return shifts.delay(shifts.scores(trial, templates[kind])) - centres[kind];
  }
}
