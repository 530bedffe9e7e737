package io.neurodrip.core.experiment;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;

/**
 * Watches one label's change of a rhythm through a filter that stands still. The first trials are
 * the baseline. From then on, a CUSUM weighs no change against the baseline's.
 */
final class RhythmLossWatch {
  /**
   * The baseline is enough at so many trials and standard errors, and grows to the second count.
   */
  private static final int MIN_TRIALS = 12;

  private static final int FULL_TRIALS = 100;
  private static final double MIN_BASELINE_T = 5;

  /** All rhythms share this part of the allowed false alerts. */
  private static final double ALLOWANCE = 4;

  private static final double SUSPICIOUS = 2;

  /** One trial gives at most so much evidence, so a loss needs several. */
  private static final double MAX_EVIDENCE = 3;

  /**
   * Noise that has so many times the usual power hides the rhythm, and would look like its loss.
   */
  private static final double MAX_LOUDNESS = Math.log(4);

  private static final int BLIND_TRIALS = 10;

  private final String label;
  private final AlertBoard board;
  private int trials;
  private double mean;
  private double squares;
  private double usualLoudness;
  private boolean isReady;
  private boolean isLost;
  private int unseen;

  /**
   * The evidence that the state has changed, and the onset, count and sum of the trials that gave
   * it.
   */
  private double evidence;

  private double since;
  private int recent;
  private double recentSum;

  RhythmLossWatch(String label, AlertBoard board) {
    this.label = label;
    this.board = board;
  }

  /** Whether a loss would raise an alert now. */
  boolean sees() {
    return isReady && unseen < BLIND_TRIALS && board.switches.whyNoLoss(label).isEmpty();
  }

  /** Whether its filter has failed to give a baseline, so that another should be tried. */
  boolean hasFailed() {
    return !isReady
        && (unseen >= BLIND_TRIALS
            || trials >= FULL_TRIALS / 2
            || (trials >= MIN_TRIALS && mean < 2 * error()));
  }

  private double variance() {
    return Math.max(1e-4, squares / (trials - 1));
  }

  private double error() {
    return Math.sqrt(variance() / trials);
  }

  /** Takes the last trial of the rhythm, whose stimuli come about {@code perHour} times an hour. */
  void add(BandChange.Direction rhythm, double onset, double now, double perHour) {
    boolean tells =
        !Double.isNaN(rhythm.value)
            && (trials < MIN_TRIALS || rhythm.loudness < usualLoudness + MAX_LOUDNESS);
    unseen = tells ? 0 : unseen + 1;
    if (tells && isReady) {
      weigh(rhythm, onset, now, Math.log(ALLOWANCE * perHour * board.rules.get(Limit.QUIET_HOURS)));
    }
    if (tells && trials < FULL_TRIALS && !isLost && evidence < SUSPICIOUS) {
      double deviation = rhythm.value - mean;
      mean += deviation / ++trials;
      squares += deviation * (rhythm.value - mean);
      usualLoudness += (rhythm.loudness - usualLoudness) / trials;
      isReady |= trials >= MIN_TRIALS && mean > MIN_BASELINE_T * error();
    }
    Subject blind = Subject.ofRhythm(AlertKind.NOT_WATCHED, label);
    if (isReady && unseen >= BLIND_TRIALS) {
      board.report(
          Observation.RHYTHM_HIDDEN
              .of(blind, now, label, unseen)
              .since(now - unseen * 3600 / perHour, List.of()));
    } else if (tells) {
      board.report(Observation.RHYTHM_IN_SIGHT.of(blind, now, label));
    }
    board.review(subject -> subject.isOfARhythm() && subject.label().equals(label), now);
  }

  private void weigh(BandChange.Direction rhythm, double onset, double now, double threshold) {
    // The baseline's own error is allowed for by taking the change to be that much smaller.
    double usual = Math.max(mean / 2, mean - 2 * error());
    double forLoss = usual * (usual / 2 - rhythm.value) / variance();
    if (evidence == 0) {
      since = onset;
      recent = 0;
      recentSum = 0;
    }
    evidence =
        Math.max(
            0,
            evidence
                + Math.max(-MAX_EVIDENCE, Math.min(MAX_EVIDENCE, isLost ? -forLoss : forLoss)));
    recent++;
    recentSum += rhythm.value;
    if (evidence >= threshold) {
      isLost = !isLost;
      evidence = 0;
      Band band = requireNonNull(rhythm.question().band());
      String channel = rhythm.filter.strongest().name();
      board.report(
          (isLost ? Observation.RHYTHM_GONE : Observation.RHYTHM_BACK)
              .of(
                  Subject.ofRhythm(AlertKind.RESPONSE_LOST, label),
                  now,
                  label,
                  band.low(),
                  band.high(),
                  channel,
                  100 * Math.expm1(rhythm.sign * recentSum / recent),
                  recent,
                  100 * Math.expm1(rhythm.sign * mean))
              .at(channel)
              .since(since, List.of()));
    }
  }

  void transfer(StateTransfer state) {
    trials = state.integer(trials);
    mean = state.real(mean);
    squares = state.real(squares);
    usualLoudness = state.real(usualLoudness);
    isReady = state.flag(isReady);
    isLost = state.flag(isLost);
    unseen = state.integer(unseen);
    evidence = state.real(evidence);
    since = state.real(since);
    recent = state.integer(recent);
    recentSum = state.real(recentSum);
  }
}
