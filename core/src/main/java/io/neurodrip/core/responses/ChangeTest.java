package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Normal;
import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Decides after each trial whether a response is as at its baseline, weaker, gone, or shifted.
 *
 * <p>Each other hypothesis has a CUSUM of log-likelihood ratios against the present one. When one
 * reaches the threshold, something has changed; the trials of that run then say what, and the
 * verdict waits until they tell a shift from a loss. The way back needs evidence of its own.
 */
final class ChangeTest {
  /** The size that the test of a weaker response is tuned to. */
  private static final double WEAK = 0.4;

  private static final double GONE_SIZE = 0.1;

  /** A response is lost under the first size, and back over the second. */
  private static final double LOST_UNDER = 0.6;

  private static final double BACK_OVER = 0.75;

  /** One trial adds at most this, since a sound brain too misses a few stimuli in a row. */
  private static final double MAX_STEP = 2.5;

  private static final double MIN_STEP = -4;

  /** The share of the threshold that clears a loss. */
  private static final double CLEARING = 0.75;

  /** A match elsewhere that leads by less log-likelihood than this does not hold back a loss. */
  private static final double MARGIN = 3;

  /**
   * Past twice the least shift, the threshold rises with the logarithm of the distance, as far
   * shifts are many.
   */
  private static final double SEARCH = 2;

  /**
   * A test that gains a unit of evidence in less time than this asks for more. False alerts are
   * then spent where they save the most waiting.
   */
  private static final double BRISK_SECONDS = 1.5;

  /**
   * Harm slows a response far more often than it speeds one up, so an earlier one needs this much
   * more evidence.
   */
  private static final double EARLIER = 3;

  static final double LEAST_THRESHOLD = 5;

  /** The share of the threshold by which a shift must beat a response that has only shrunk. */
  private static final double LEAD = 0.75;

  /** A shift counts from this share of the least one, since it is measured with an error. */
  private static final double NEARLY = 0.8;

  /** The first hypotheses; the shifts follow. */
  private static final int USUAL = 0;

  private static final int GONE = 1;
  private static final int WEAKER = 2;

  /** No response is steadier than this from trial to trial, as a share of its size. */
  private static final double LEAST_SPREAD = 0.2;

  /** What a response can be. */
  enum Kind {
    USUAL,
    LOST,
    SHIFTED;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A change.
   *
   * @param trials those that showed it
   * @param size their mean size, as a share of the baseline's
   * @param delay the seconds by which they were late
   */
  record Change(Kind kind, int trials, double size, double delay) {
    static final Change NONE = new Change(Kind.USUAL, 0, 1, 0);

    Change transfer(StateTransfer state) {
      return new Change(
          state.constant(kind), state.integer(trials), state.real(size), state.real(delay));
    }
  }

  /** A size, and a shift in half frames. */
  private record Hypothesis(double size, int shift) {
    Kind kind() {
      return shift != 0 ? Kind.SHIFTED : size < 1 ? Kind.LOST : Kind.USUAL;
    }
  }

  /** What has been seen since a CUSUM last stood at 0. */
  private static final class Run {
    final double[] matches;
    double sum;
    double precision;
    int trials;

    Run(int shifts) {
      matches = new double[shifts];
    }

    void clear() {
      if (trials > 0) {
        Arrays.fill(matches, 0);
      }
      sum = 0;
      precision = 0;
      trials = 0;
    }
  }

  private final Timescale scale;
  private final boolean seeksShifts;
  private double lostShare;
  private double shiftShare;
  private final List<Hypothesis> hypotheses = new ArrayList<>();
  private final List<Run> runs = new ArrayList<>();
  private int present;

  ChangeTest(Timescale scale, AlertRules rules, boolean seeksShifts) {
    this.scale = scale;
    this.seeksShifts = seeksShifts;
    hypotheses.addAll(Collections.nCopies(WEAKER + 1, new Hypothesis(1, 0)));
    follow(rules);
    IntStream.rangeClosed(-scale.unshifted(), scale.unshifted())
        .filter(shift -> shift != 0)
        .forEach(shift -> hypotheses.add(new Hypothesis(1, shift)));
    hypotheses.forEach(hypothesis -> runs.add(new Run(scale.shifts())));
  }

  /** Takes the limits that hold now. */
  void follow(AlertRules rules) {
    lostShare = rules.get(Limit.LOST_SHARE);
    shiftShare = seeksShifts ? rules.get(Limit.SHIFT_SHARE) : Double.POSITIVE_INFINITY;
    hypotheses.set(GONE, new Hypothesis(Math.min(lostShare, WEAK / 2), 0));
    hypotheses.set(WEAKER, new Hypothesis(Math.max(lostShare, WEAK), 0));
  }

  Kind kind() {
    return hypotheses.get(present).kind();
  }

  /** Where the response is believed to lie, in half frames from the baseline's. */
  int shift() {
    return hypotheses.get(present).shift;
  }

  /** The most evidence for any change. */
  double suspicion(double baselinePrecision) {
    return runs.stream().mapToDouble(run -> evidence(run, baselinePrecision)).max().orElseThrow();
  }

  /** The most evidence for any shift of the latency. */
  double suspicionOfShift(double baselinePrecision) {
    return runs.stream()
        .skip(WEAKER + 1)
        .mapToDouble(run -> evidence(run, baselinePrecision))
        .max()
        .orElseThrow();
  }

  /** Drops its evidence, and takes the response to be as usual or to be weaker. */
  void assume(boolean isLost) {
    present = isLost ? WEAKER : USUAL;
    runs.forEach(Run::clear);
  }

  /** A baseline's own error is the same in every trial, so a long run cannot average it out. */
  private static double evidence(Run run, double baselinePrecision) {
    return run.trials == 0 ? 0 : discounted(run.sum, run.precision, baselinePrecision);
  }

  /**
   * A sum of log-likelihood ratios, lowered for the baseline's own error; {@code precision} is the
   * total of its trials'.
   */
  static double discounted(double sum, double precision, double baselinePrecision) {
    return sum / (1 + precision / baselinePrecision);
  }

  private static double precision(double trialPrecision) {
    return 1 / (1 / trialPrecision + LEAST_SPREAD * LEAST_SPREAD);
  }

  /** Where a response has only moved, its varying size matters as far as the two places differ. */
  private static double precision(
      double trialPrecision, Hypothesis now, Hypothesis other, MatchedFilter filter) {
    return now.size == other.size
        ? 1 / (1 / trialPrecision + LEAST_SPREAD * LEAST_SPREAD * distance(now, other, filter) / 4)
        : precision(trialPrecision);
  }

  /** About how many trials it takes to see a loss; infinite if the baseline is too unsure. */
  static double expectedDelay(
      double trialPrecision, double baselinePrecision, double threshold, double interval) {
    double precision = precision(trialPrecision);
    // The test of a response that is gone, as it meets trials with none.
    double fall = 1 - GONE_SIZE;
    double mean = fall * (1 + GONE_SIZE) / 2 * precision;
    double deviation = fall * Math.sqrt(precision);
    double room = (MAX_STEP - mean) / deviation;
    double step = mean - deviation * (Normal.density(room) - room * Normal.above(room));
    double needed = neededForLoss(trialPrecision, threshold, interval);
    double gain = step - needed * precision / baselinePrecision;
    return gain > 0 ? Math.ceil(needed / gain) + 1 : Double.POSITIVE_INFINITY;
  }

  /** The evidence that the test of a response that is gone needs. */
  static double neededForLoss(double trialPrecision, double threshold, double interval) {
    double separation = Math.pow(1 - GONE_SIZE, 2) * precision(trialPrecision);
    return Math.max(
        LEAST_THRESHOLD, threshold + adjustment(separation, interval) + patience(interval));
  }

  /** What a trial of some size adds to the evidence that the response is gone. */
  static double stepToLoss(double size, double trialPrecision) {
    double ratio = precision(trialPrecision) * (1 - GONE_SIZE) * ((1 + GONE_SIZE) / 2 - size);
    return Math.max(MIN_STEP, Math.min(MAX_STEP, ratio));
  }

  /**
   * What a test adds to the threshold, given the squared deviations between its hypotheses in one
   * trial. One that gathers evidence slowly has fewer chances an hour to err.
   */
  private static double adjustment(double separation, double interval) {
    double perSecond = Math.min(MAX_STEP, separation / 2) / interval;
    return Math.log(Math.min(1, separation) * Math.max(1, BRISK_SECONDS * perSecond));
  }

  /**
   * What the test of a loss adds. A false one is the costliest error, and with several stimuli a
   * second more evidence takes little time.
   */
  private static double patience(double interval) {
    return 2 * Math.log(Math.max(1, 1 / interval));
  }

  /**
   * Takes a trial.
   *
   * @param match its size at each shift
   * @param trialPrecision one over the variance of a size
   * @param interval the usual seconds between two stimuli
   */
  Optional<Change> add(
      double[] match, double trialPrecision, ResponseAtom atom, double threshold, double interval) {
    double precision = precision(trialPrecision);
    double least = shiftShare * atom.latency() / scale.shiftStep();
    Hypothesis now = hypotheses.get(present);
    double usual = precision(atom.trialPrecision());
    double limit = 3 / Math.sqrt(precision);
    Run leading = null;
    int next = present;
    double most = 0;
    for (int h = 0; h < hypotheses.size(); h++) {
      Hypothesis other = hypotheses.get(h);
      Run run = runs.get(h);
      double ratio =
          h == present || !isSought(other, least)
              ? Double.NaN
              : logRatio(now, other, match, atom.filter())
                  * precision(trialPrecision, now, other, atom.filter())
                  / Math.max(atom.excess(now.shift), atom.excess(other.shift));
      run.sum += Math.max(MIN_STEP, Math.min(MAX_STEP, ratio));
      if (!(run.sum > 0)) {
        run.clear();
        continue;
      }
      run.trials++;
      run.precision += precision;
      for (int shift = 0; shift < match.length; shift++) {
        run.matches[shift] += precision * Math.max(-1 - limit, Math.min(1 + limit, match[shift]));
      }

      double needed =
          threshold
              + adjustment(distance(now, other, atom.filter()) * usual, interval)
              + (other.shift == 0
                  ? patience(interval)
                  : SEARCH * Math.log(Math.max(1, Math.abs(other.shift) / (2 * least))))
              + (other.shift < 0 ? EARLIER : 0);
      needed =
          Math.max(LEAST_THRESHOLD, needed)
              * (other.kind() == Kind.USUAL && kind() == Kind.LOST ? CLEARING : 1);
      double share =
          evidence(run, h == USUAL ? atom.trustedPrecision() : atom.grantedPrecision()) / needed;
      int explained = share >= 1 && share > most ? explanation(run, least, needed, atom) : present;
      if (explained != present) {
        leading = run;
        next = explained;
        most = share;
      }
    }
    return leading == null ? Optional.empty() : conclude(leading, next);
  }

  private static boolean isSought(Hypothesis hypothesis, double least) {
    return hypothesis.shift == 0 || Math.abs(hypothesis.shift) >= NEARLY * least;
  }

  /** The squared distance between two hypotheses, for a trial of unit precision. */
  private static double distance(Hypothesis now, Hypothesis other, MatchedFilter filter) {
    return other.size * other.size
        + now.size * now.size
        - 2 * other.size * now.size * filter.correlation((other.shift - now.shift) / 2.0);
  }

  /** For a trial of unit precision, from the one contrast that tells the two apart. */
  private double logRatio(Hypothesis now, Hypothesis other, double[] match, MatchedFilter filter) {
    int apart = other.shift - now.shift;
    double contrast =
        other.size * match[scale.unshifted() + other.shift]
            - now.size * match[scale.unshifted() + now.shift];
    double ifNow = now.size * (other.size * filter.likeness(apart) - now.size);
    double ifOther = other.size * (other.size - now.size * filter.likeness(-apart));
    double variance = distance(now, other, filter);
    return ifOther > ifNow && variance > 0
        ? Math.min(1, (ifOther - ifNow) / variance) * (contrast - (ifNow + ifOther) / 2)
        : Double.NaN;
  }

  /** The hypothesis that a run bears out, or the present one while that is unclear. */
  private int explanation(Run run, double least, double threshold, ResponseAtom atom) {
    IntToDoubleFunction size =
        h -> run.matches[scale.unshifted() + hypotheses.get(h).shift] / run.precision;
    // Each one's log-likelihood against no response, at its likeliest size up to the baseline's.
    IntToDoubleFunction fit =
        h -> {
          double likeliest = Math.max(0, Math.min(1, size.applyAsDouble(h)));
          return run.precision * likeliest * (size.applyAsDouble(h) - likeliest / 2);
        };
    int moved = Ranks.largest(0, hypotheses.size(), size);
    double lead =
        (fit.applyAsDouble(moved) - fit.applyAsDouble(USUAL))
            / atom.excess(hypotheses.get(moved).shift);
    double there = size.applyAsDouble(moved);
    // A shift must be large enough to matter, and ends once it is well under that.
    boolean far =
        hypotheses.get(moved).shift != 0
            && Math.abs(shiftOf(run, hypotheses.get(moved)))
                >= NEARLY * (kind() == Kind.SHIFTED ? least / 2 : least);
    double lostUnder = Math.max(LOST_UNDER, lostShare + 0.1);
    double backOver = kind() == Kind.LOST ? Math.max(BACK_OVER, (1 + lostShare) / 2) : lostUnder;
    if (far && there > backOver && lead >= LEAD * threshold) {
      return moved;
    }
    // A response that has moved matches poorly where it was, so it must be nowhere to be lost.
    boolean nowhere = there <= lostUnder || lead < MARGIN;
    double inPlace = size.applyAsDouble(USUAL);
    if (inPlace <= lostUnder && nowhere) {
      return inPlace < (hypotheses.get(GONE).size + hypotheses.get(WEAKER).size) / 2
          ? GONE
          : WEAKER;
    }
    return (!far || lead < 1) && inPlace > backOver ? USUAL : present;
  }

  /** Where a run matches best near a hypothesis, in half frames. */
  private double shiftOf(Run run, Hypothesis near) {
    return Cubic.peakNear(run.matches, scale.unshifted() + near.shift) - scale.unshifted();
  }

  private Optional<Change> conclude(Run run, int next) {
    Hypothesis chosen = hypotheses.get(next);
    double size = Math.max(0, run.matches[scale.unshifted() + chosen.shift] / run.precision);
    double delay = shiftOf(run, chosen) * scale.shiftStep();
    Change change = new Change(chosen.kind(), run.trials, size, delay);
    boolean isNews = chosen.kind() != kind() || next == GONE;
    present = next;
    runs.forEach(Run::clear);
    return isNews ? Optional.of(change) : Optional.empty();
  }

  void transfer(StateTransfer state) {
    present = state.integer(present);
    for (Run run : runs) {
      run.trials = state.integer(run.trials);
      if (run.trials > 0) {
        state.fill(run.matches);
        run.sum = state.real(run.sum);
        run.precision = state.real(run.precision);
      }
    }
  }
}
