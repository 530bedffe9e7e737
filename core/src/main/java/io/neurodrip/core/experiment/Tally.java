package io.neurodrip.core.experiment;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Settling;
import io.neurodrip.core.statistics.Student;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** The scores of one variant of a question, added up. */
final class Tally {
  /**
   * Trials that begin within this long may share noise, so their evidence is added up before it is
   * squared.
   */
  private static final double BLOCK_SECONDS = 1.5;

  private static final int MIN_BLOCKS = 5;
  private static final double LEAST_P = 1e-9;

  private final Settling settling = new Settling();
  private final int[] trials = new int[2];
  private Place place = Place.UNKNOWN;
  private int blocks;
  private double blockEnd = Double.NEGATIVE_INFINITY;
  private double blockEvidence;

  /** With a = weight × excess² and b = weight × excess × value: Σa, Σb, Σa², Σab and Σb². */
  private final double[] sums = new double[5];

  void add(Score score) {
    if (score.weight() > 0) {
      if (score.onset() >= blockEnd) {
        settling.add(
            blockEvidence,
            blockEvidence * blockEvidence,
            score.question().isContrast() ? Math.min(trials[0], trials[1]) : trials[0]);
        blockEvidence = 0;
        blockEnd = score.onset() + BLOCK_SECONDS;
        blocks++;
      }
      blockEvidence += score.evidence();
      double a = score.weight() * score.excess() * score.excess();
      double b = score.weight() * score.excess() * score.value();
      double[] terms = {a, b, a * a, a * b, b * b};
      Arrays.setAll(sums, i -> sums[i] + terms[i]);
    }
    trials[score.side()]++;
    place = score.place();
  }

  /** Student's t of the blocks' evidence; NaN if they are too few. */
  double t() {
    double sum = settling.sum() + blockEvidence;
    double squares = settling.squares() + blockEvidence * blockEvidence;
    return blocks < MIN_BLOCKS || squares == 0
        ? Double.NaN
        : sum
            / Math.sqrt(
                Math.max(1e-9 * squares, squares - sum * sum / blocks) * blocks / (blocks - 1));
  }

  /** The answer, with its p raised for so many that were {@code tried}. */
  Answer answer(Question question, int variant, int tried) {
    double p =
        Double.isNaN(t())
            ? Double.NaN
            : Math.max(LEAST_P, Math.min(1, tried * Student.above(t(), blocks - 1)));
    double slope = Double.isNaN(p) ? Double.NaN : sums[1] / sums[0];
    double error =
        Math.sqrt(Math.max(0, sums[4] - 2 * slope * sums[3] + slope * slope * sums[2])) / sums[0];
    double freedom = Math.max(2, sums[0] * sums[0] / sums[2] - 1);
    double reach =
        Double.isNaN(error)
            ? Double.NaN
            : Student.quantile(freedom) * error * Math.sqrt(1 + 1 / freedom);
    double effect = place.sign() * slope;
    DoubleUnaryOperator shown = question.band() == null ? value -> value : Math::expm1;
    return new Answer(
        question,
        variant,
        place,
        Arrays.stream(trials).limit(question.labels().size()).boxed().toList(),
        shown.applyAsDouble(effect),
        new Interval(effect - reach, effect + reach).map(shown),
        p,
        settling.settledAfter(),
        settling.moreTrials());
  }

  Tally transfer(StateTransfer state) {
    settling.transfer(state);
    state.fill(trials);
    place = place.transfer(state);
    blocks = state.integer(blocks);
    blockEnd = state.real(blockEnd);
    blockEvidence = state.real(blockEvidence);
    state.fill(sums);
    return this;
  }
}
