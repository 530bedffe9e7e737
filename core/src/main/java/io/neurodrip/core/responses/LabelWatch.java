package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.epochs.SampleTape;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Judges one label's trials in turn. Each is scored against the {@link LabelBaseline}, and only
 * then learned from. Once that is fit to be watched, a {@link ChangeTest} weighs the trials, and
 * {@link LabelVerdicts} reports what it finds.
 */
final class LabelWatch {
  /** Under this d′, a loss would take thousands of stimuli, and slow drift could mimic it. */
  private static final double LEAST_CLARITY = 0.15;

  /** With more evidence for a change than this, the present must not become the baseline. */
  private static final double SUSPICIOUS = 3;

  private static final String MASKED = "artifacts or faults hide its trials";
  private static final String DROWNED = "noise or lost channels hide its response";
  private static final String LATE = "its stimuli come too late to be judged";

  final Train train = new Train();
  LabelBaseline baseline;
  private final String label;
  private final Labels labels;
  private final AlertRules rules;
  private final LabelVerdicts verdicts;
  private final TrialMatcher matcher = new TrialMatcher();
  private final Deque<Trial> recent = new ArrayDeque<>();
  private Level loudness = new Level(0, SignalQuality.LOUD, 0);

  /** Null until the label is watched. */
  private @Nullable ChangeTest test;

  private Standing standing;

  LabelWatch(String label, Labels labels) {
    this.label = label;
    this.labels = labels;
    rules = labels.board.rules;
    baseline = new LabelBaseline(label, labels.signals);
    verdicts = new LabelVerdicts(label, train, labels.board);
    standing = Standing.unwatched(labels.plan.unsuited());
  }

  boolean isWatched() {
    return test != null;
  }

  /** How much it is worth keeping among too many labels. One that is watched is never dropped. */
  double worth(double now) {
    return isWatched() || !verdicts.blindness.isEmpty()
        ? Double.POSITIVE_INFINITY
        : LabelSlots.worth(train.stimuli, now - train.last);
  }

  /**
   * Judges the trial of a stimulus, given all those {@code around} it. One that {@code isLate} is
   * masked.
   */
  Trial judge(Stimulus stimulus, Collection<Stimulus> around, double now, boolean isLate) {
    train.add(stimulus.onset());
    if (baseline.atoms.isEmpty()) {
      return new Trial(stimulus, now, false, Trial.Evidence.NONE, null, standing);
    }
    baseline.atoms.forEach(atom -> atom.refit(labels.atomsOn(atom.signal)));
    // Chosen before the trial is seen, so that its score is a fair test.
    ResponseAtom leader = baseline.leader();
    boolean found = leader.isFound();
    ResponseAtom.Score score = isLate ? null : score(stimulus, around, leader);
    Trial.Match match =
        score != null && score.outputs().length > 0 && found
            ? matcher.match(leader, score, stimulus.onset(), test == null ? 0 : test.shift())
            : null;
    double delay = expectedDelay(leader);
    boolean tests = test != null && match != null && Double.isFinite(delay);
    if (test != null && match != null && tests) {
      test.add(match.sizes(), match.precision(), leader, labels.threshold(this), train.interval)
          .ifPresent(change -> verdicts.report(change, leader, now));
    }
    verdicts.count(test == null ? score != null : tests);
    String hindrance = isLate ? LATE : score == null ? MASKED : DROWNED;
    if (test != null) {
      verdicts.weigh(tests ? delay : Double.POSITIVE_INFINITY, hindrance, isInDoubt(leader), now);
    } else if (!verdicts.blindness.isEmpty()) {
      verdicts.review(now);
    }
    learn(leader, Double.isFinite(delay));
    standing = standing(leader, hindrance);
    Trial.Evidence evidence = score == null ? Trial.Evidence.NONE : score.evidence();
    Trial trial = new Trial(stimulus, now, score == null, evidence, match, standing);
    if (score != null) {
      recent.add(trial);
    }
    while (recent.size() > leader.recentTrials()) {
      recent.remove();
    }
    return trial;
  }

  /**
   * Has each atom score a trial, and returns the leader's score; null if the trial is masked for
   * it.
   */
  private ResponseAtom.@Nullable Score score(
      Stimulus stimulus, Collection<Stimulus> around, ResponseAtom leader) {
    ResponseAtom.Score score = null;
    for (ResponseAtom atom : baseline.atoms) {
      ResponseAtom.Score own =
          isSound(stimulus.onset(), atom, atom == leader)
              ? atom.add(stimulus, around, labels.intake.masks, !baseline.isFull)
              : null;
      score = atom == leader ? own : score;
    }
    return score;
  }

  /** A response may itself be rough, as a heartbeat is, so its own usual loudness counts too. */
  private boolean isSound(double onset, ResponseAtom atom, boolean counts) {
    Timescale scale = atom.scale;
    double loud =
        atom.signal.quality.loudness(
            onset, onset + scale.from() + scale.seconds() + BandFilter.delay(scale));
    if (counts && Double.isFinite(loud)) {
      var unused = loudness.add(onset, loud);
    }
    return loud <= SignalQuality.LOUD || loud <= 3 * loudness.usual();
  }

  /**
   * The stimuli that a loss would take to show in the signal as it is now; infinite if it would
   * not.
   */
  private double expectedDelay(ResponseAtom atom) {
    return atom.isFound() && atom.clarity() >= LEAST_CLARITY
        ? ChangeTest.expectedDelay(
            atom.trialPrecision(), atom.baselinePrecision(), labels.threshold(this), train.interval)
        : Double.POSITIVE_INFINITY;
  }

  private boolean isInDoubt(ResponseAtom leader) {
    return test != null
        && leader.isFound()
        && test.suspicion(leader.baselinePrecision()) >= SUSPICIOUS;
  }

  private void learn(ResponseAtom leader, boolean isClear) {
    // An artifact's tail that is yet to be found would pass for a response.
    if (test == null
        && isClear
        && baseline.isFitToWatch(leader)
        && !labels.intake.tape.isUnsettled(label)) {
      test = new ChangeTest(leader.scale, rules);
      baseline.settleOn(leader);
    }
    if (test == null) {
      baseline.search(rules);
      return;
    }
    if (test.kind() == ChangeTest.Kind.USUAL && isClear) {
      baseline.grow(isInDoubt(leader));
    } else {
      leader.dropBatch();
    }
    baseline.closeIfFull(rules, train.last - train.first);
  }

  private Standing standing(ResponseAtom leader, String hindrance) {
    double delay = expectedDelay(leader);
    String reason;
    if (verdicts.hasLongSeenNothing()) {
      reason = hindrance;
    } else if (test == null) {
      reason = LabelBaseline.whyNotWatched(leader);
    } else if (!rules.isOn(AlertKind.RESPONSE_LOST)) {
      reason = "the rule response-lost is off";
    } else {
      reason = Double.isFinite(delay) ? verdicts.blindness : DROWNED;
    }
    return new Standing(
        reason,
        TrialMatcher.rounded(leader.clarity()),
        reason.isEmpty() ? delay : Double.NaN,
        leader.isFound() ? Seconds.rounded(leader.latency()) : Double.NaN,
        verdicts.alert(),
        isInDoubt(leader),
        test != null);
  }

  /**
   * Drops what it has learned with an artifact in it. A watched baseline stays, unless the label's
   * own artifact has grown a tail, whose bridge takes a part of the response along. An alert keeps
   * its baseline even then.
   */
  void adopt(SampleTape.NewBridge bridge, double now) {
    boolean spoils = bridge.hasTail() && bridge.label().equals(label);
    if (baseline.atoms.isEmpty()
        || (test != null && (!spoils || test.kind() != ChangeTest.Kind.USUAL))) {
      return;
    }
    if (test != null) {
      verdicts.blind(
          "its artifact has grown a tail, so its baseline is being taken again", now, now);
    }
    baseline = new LabelBaseline(label, labels.signals);
    test = null;
    recent.clear();
    standing = Standing.unwatched(LabelBaseline.whyNotWatched(baseline.leader()));
    loudness = new Level(0, SignalQuality.LOUD, 0);
  }

  LabelState state(double now) {
    ResponseAtom leader = baseline.atoms.isEmpty() ? null : baseline.leader();
    double longestPause =
        Math.min(
            LabelVerdicts.BLIND_TRIALS * train.interval,
            Math.max(3 * train.interval, ResponseMonitor.IDLE_SECONDS - 1));
    boolean stopped =
        standing.watched()
            && now - train.last > Math.max(LabelVerdicts.BLIND_SECONDS, longestPause);
    return new LabelState(
        label,
        train.last,
        train.stimuli,
        leader == null ? 0 : leader.trials(),
        baseline.isFull,
        recent.size(),
        Estimate.of(recent),
        stopped ? standing.paused("its stimuli have stopped") : standing,
        leader != null && leader.isFound() ? leader.picture() : null);
  }

  void transfer(StateTransfer state) {
    baseline.transferAtoms(state, labels.signals);
    if (state.flag(test != null)) {
      test = test != null ? test : new ChangeTest(baseline.leader().scale, rules);
      test.transfer(state);
    }
    loudness.transfer(state);
    Trial.transfer(state, recent);
    standing = standing.transfer(state);
    train.stimuli = state.integer(train.stimuli);
    verdicts.unseen = state.integer(verdicts.unseen);
    baseline.isFull = state.flag(baseline.isFull);
    train.first = state.real(train.first);
    train.last = state.real(train.last);
    verdicts.lastSeen = state.real(verdicts.lastSeen);
    train.interval = state.real(train.interval);
    matcher.codedUntil = state.real(matcher.codedUntil);
    if (state.version() >= 5) {
      verdicts.transfer(state);
    }
  }
}
