package io.neurodrip.core.decoding;

import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** The trained part of a decoder: it weighs a trial's classes against each other. */
@API(status = API.Status.INTERNAL)
public sealed interface Scorer permits EvokedScorer, RhythmScorer {
  /**
   * What a trial shows.
   *
   * @param logLikelihoods of each class, up to a constant
   * @param score of two classes, above 0 for the second; of more, the log odds of the likeliest
   * @param delay of an evoked response, or NaN
   * @param plainScore that of the plain SVM, or NaN
   */
  record Scores(double[] logLikelihoods, double score, double delay, double plainScore) {}

  /** Scores one recording's trials in order of time, and may adapt to them. */
  interface Run {
    /** Empty if the trial is an artifact. */
    Optional<Scores> score(double onset, float[] trial);

    default void transfer(StateTransfer state) {}
  }

  TrialShape shape();

  List<String> classes();

  /** Eight hexadecimal digits that depend on how it decides. */
  String id();

  Run newRun(DecisionRules rules);

  /** The {@link CommonMode} of what it was trained on, as far as it shows; NaN if it does not. */
  double commonMode();

  /**
   * A trial's amplitude as a multiple of what it was trained on; NaN if it follows any gain by
   * itself.
   */
  default double size(float[] trial) {
    return Double.NaN;
  }
}
