package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.FaultLog;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * All that a decoder's file holds.
 *
 * @param montage that of the recordings that it was trained on, in words; empty if that is not
 *     known
 * @param usual the covariance of their channels, flat; empty if that is not known
 */
@API(status = API.Status.INTERNAL)
public record DecoderModel(
    Scorer scorer, DecisionRules rules, List<String> montage, double[] usual) {
  /** The answer when no class is likely enough. */
  public static final String NONE = "none";

  /**
   * A decision. A continuous one has the end of its window as onset, and an empty label.
   *
   * @param probabilities of the classes; empty if the trial is masked
   * @param evidence the log likelihood ratio of the second class to the first; 0 if it is masked
   */
  public record Verdict(Decoder.Decision decision, double[] probabilities, double evidence) {
    /** The same, as the decision of a stimulus. */
    public Verdict of(Stimulus stimulus) {
      var moved =
          new Decoder.Decision(
              stimulus,
              decision.score(),
              decision.predicted(),
              decision.delay(),
              decision.plainScore());
      return new Verdict(moved, probabilities, evidence);
    }
  }

  public DecoderModel {
    if (rules.isContinuous() && scorer instanceof EvokedScorer) {
      throw new BadInputException(
          "--every is for --kind rhythm; an evoked response needs its stimulus");
    }
  }

  public DecoderModel(Scorer scorer, DecisionRules rules) {
    this(scorer, rules, List.of(), new double[0]);
  }

  public DecoderModel with(DecisionRules others) {
    return new DecoderModel(scorer, others, montage, usual);
  }

  /**
   * A cutter of its trials, from a recording that is read with some montage. It applies its own on
   * top of that.
   */
  public TrialCutter newCutter(
      String recording, Layout layout, Montage read, @Nullable FaultLog found) {
    return new TrialCutter(
        recording,
        layout,
        scorer.shape(),
        found,
        read.clash("", montage).isPresent()
            ? Montage.AS_RECORDED.or(montage)
            : Montage.AS_RECORDED);
  }

  /**
   * A run on the channels of such a cutter, which tells how they differ from those of the training.
   */
  public Scorer.Run newRun(TrialCutter cutter, Consumer<String> notices) {
    return new Adaptation(this, cutter.channels(), notices);
  }

  /** Decides what a {@link TrialCutter} gave, within a run of this model's scorer. */
  public Verdict decide(Scorer.Run run, Stimulus stimulus, float @Nullable [] trial) {
    Stimulus shown =
        rules.isContinuous()
            ? new Stimulus(Seconds.rounded(stimulus.onset() + trialEnd()), "")
            : stimulus;
    Scorer.Scores scores = trial == null ? null : run.score(stimulus.onset(), trial).orElse(null);
    if (scores == null) {
      return new Verdict(
          new Decoder.Decision(shown, Double.NaN, "", Double.NaN, Double.NaN), new double[0], 0);
    }
    double[] logs = scores.logLikelihoods();
    double[] probabilities = Softmax.of(logs);
    int best = Softmax.best(logs);
    String predicted = probabilities[best] < rules.confidence() ? NONE : scorer.classes().get(best);
    return new Verdict(
        new Decoder.Decision(shown, scores.score(), predicted, scores.delay(), scores.plainScore()),
        probabilities,
        logs[1] - logs[0]);
  }

  /** The seconds from a stimulus to the end of its trial. */
  public double trialEnd() {
    return scorer.shape().start() + scorer.shape().length() / scorer.shape().sfreq();
  }

  /**
   * The stimulus whose trial is a continuous decoder's window of this number. Windows end on
   * multiples of the period.
   */
  public Stimulus window(long number) {
    return new Stimulus((double) number * rules.every() - trialEnd(), "");
  }

  /** The number of the first window that begins after a time. */
  public long firstWindow(double from) {
    return (long)
        Math.ceil((from + (scorer.shape().length() + 2) / scorer.shape().sfreq()) / rules.every());
  }
}
