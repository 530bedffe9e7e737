package io.neurodrip.core.statistics;

import io.neurodrip.core.state.StateTransfer;
import org.apiguardian.api.API;

/**
 * Says when some scores have settled that their mean is above 0, however often one looks.
 *
 * <p>With no effect each score is symmetric about 0, whatever came before. For their sum S and sum
 * of squares V, exp(λS − λ²V/2) is then a supermartingale (de la Peña, 1999), and so is its mixture
 * over half-normal λ. By Ville's inequality that ever reaches 20 in at most 5% of runs.
 */
@API(status = API.Status.INTERNAL)
public final class Settling {
  private static final double THRESHOLD = 20;

  /**
   * The precisions of λ that are mixed, for scores with a variance of about 1. A clear effect is
   * soonest proved by the first, and a faint one by the last.
   */
  private static final double[] PRECISIONS = {1, 8, 64};

  /**
   * Under so many standard errors, the scores so far say nothing of how many more it would take.
   */
  private static final double LEAST_TREND = 1;

  private double sum;
  private double squares;
  private int trials;
  private int settledAfter = -1;

  /**
   * Takes a score with its square, which may be raised for noise that it shares with others, and
   * the trials up to it.
   */
  public void add(double score, double square, int trialsSoFar) {
    sum += score;
    squares += square;
    trials = trialsSoFar;
    settledAfter = settledAfter < 0 && isEnough(1) ? trials : settledAfter;
  }

  /** Whether so many times the scores so far would settle it. */
  private boolean isEnough(double times) {
    double mixture = 0;
    for (int i = 0; sum > 0 && i < PRECISIONS.length; i++) {
      double spread = PRECISIONS[i] + times * squares;
      double deviations = times * sum / Math.sqrt(spread);
      mixture +=
          Math.exp(deviations * deviations / 2)
              * 2
              * Math.sqrt(PRECISIONS[i] / spread)
              * Normal.above(-deviations);
    }
    return mixture / PRECISIONS.length >= THRESHOLD;
  }

  public double sum() {
    return sum;
  }

  public double squares() {
    return squares;
  }

  /** The trials after which it was settled, or −1. */
  public int settledAfter() {
    return settledAfter;
  }

  /**
   * About how many more trials would settle it if they went as these have; 0 if it is settled, and
   * −1 if there is no trend.
   */
  public int moreTrials() {
    if (settledAfter >= 0 || !(sum > LEAST_TREND * Math.sqrt(squares))) {
      return settledAfter >= 0 ? 0 : -1;
    }
    double times = 1;
    while (!isEnough(times)) {
      times *= 1.05;
    }
    double more = Math.max(1, trials * (times - 1));
    double unit = Math.pow(10, Math.max(0, Math.floor(Math.log10(more / 3))));
    return (int) (Math.ceil(more / unit) * unit);
  }

  public void transfer(StateTransfer state) {
    sum = state.real(sum);
    squares = state.real(squares);
    trials = state.integer(trials);
    settledAfter = state.integer(settledAfter);
  }
}
