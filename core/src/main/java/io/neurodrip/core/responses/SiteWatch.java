package io.neurodrip.core.responses;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Judges the trials of a whole response, or of its part at one site. Each is scored against the
 * {@link LabelBaseline}, and only then learned from. Once that is fit to be watched, a {@link
 * ChangeTest} weighs the trials. {@link LabelVerdicts} tells what the sites of a label have found.
 */
final class SiteWatch {
  /** Under this d′, a loss would take thousands of stimuli, and slow drift could mimic it. */
  private static final double LEAST_CLARITY = 0.15;

  /** With more evidence for a change than this, the present must not become the baseline. */
  private static final double SUSPICIOUS = 3;

  static final String FAILED = "its stimulus has failed";
  private static final String MASKED = "artifacts or faults hide its trials";
  private static final String DROWNED = "noise or lost channels hide its response";
  private static final String LATE = "its stimuli come too late to be judged";

  Region region;

  /** Null unless a protocol has laid it down. */
  final @Nullable Site site;

  final Blindness blindness;
  final Finding finding;

  LabelBaseline baseline;
  Standing standing;
  RecentTrials recent = new RecentTrials();

  private final LabelWatch label;
  private final Labels labels;
  private final List<BandSignal> signals;
  private final AlertRules rules;
  private final TrialMatcher matcher = new TrialMatcher();

  private Level loudness = new Level(0, SignalQuality.LOUD, 0);
  private Drift drift = new Drift();

  /** Null until it is watched. */
  private @Nullable ChangeTest test;

  /** Takes an atom for each timescale that it may be watched on, the slower first. */
  SiteWatch(
      LabelWatch label,
      Labels labels,
      List<ResponseAtom> atoms,
      @Nullable Site site,
      boolean leads) {
    this.label = label;
    this.labels = labels;
    this.site = site;
    region = atoms.get(0).region;
    signals = atoms.stream().map(atom -> atom.signal).toList();
    rules = site == null ? labels.board.rules : site.rules(labels.board.rules);
    finding = new Finding(label.train);
    baseline = new LabelBaseline(atoms);
    blindness = new Blindness(label.name, leads, () -> region.name(), label.train, labels.board);
    standing = Standing.unwatched(LabelBaseline.whyNotWatched(baseline.leader()));
  }

  boolean isWatched() {
    return test != null;
  }

  /** Only while it is not blind, since its name may change. */
  void reshape(Region next) {
    if (!next.channels().equals(region.channels())) {
      blindness.forgetDelays();
    }
    region = next;
    baseline.leader().reshape(next);
  }

  /** The size against which a loss is tested, as a share of the baseline's. */
  double level() {
    return drift.level();
  }

  boolean isControl() {
    return site != null && site.kind() == Site.Kind.CONTROL;
  }

  ChangeTest.Kind kind() {
    return test == null ? ChangeTest.Kind.USUAL : test.kind();
  }

  /** Where the response is believed to lie, in half frames from the baseline's. */
  int shift() {
    return test == null ? 0 : test.shift();
  }

  /** Its name, or for a whole response the channel that shows it best. */
  String place() {
    ResponseAtom atom = baseline.leader();
    return region.name().isEmpty()
        ? atom.signal.leads.get(atom.waveform.channel()).name()
        : region.name();
  }

  /**
   * Judges the trial of a stimulus, given all those {@code around} it. One that {@code isLate} is
   * masked.
   *
   * @param mayBeBlind whether it answers for a trial that it cannot see
   */
  Trial judge(
      Stimulus stimulus,
      Collection<Stimulus> around,
      double now,
      boolean isLate,
      boolean mayBeBlind) {
    baseline.atoms.forEach(atom -> atom.refit(labels.atomsOn(atom.signal)));
    // Chosen before the trial is seen, so that its score is a fair test.
    ResponseAtom leader = baseline.leader();
    boolean found = leader.isFound();
    ResponseAtom.Score score = isLate ? null : score(stimulus, around, leader);
    Trial.Match match =
        score != null && score.outputs().length > 0 && found
            ? matcher.match(
                leader,
                score,
                stimulus.onset(),
                region.isSlice() ? label.shift() : shift(),
                label.isLedBy(this))
            : null;
    double delay = expectedDelay(leader);
    boolean tests = test != null && match != null && Double.isFinite(delay);
    if (tests) {
      weigh(requireNonNull(test), requireNonNull(match), leader, stimulus.onset(), now);
    }
    String hindrance = isLate ? LATE : score == null ? MASKED : DROWNED;
    if (mayBeBlind) {
      blindness.count(test == null ? score != null : tests);
      if (test != null) {
        blindness.weigh(tests ? delay : Double.POSITIVE_INFINITY, hindrance, now);
      }
    }
    learn(leader, Double.isFinite(delay));
    standing = standing(leader, hindrance);
    Trial.Evidence evidence = score == null ? Trial.Evidence.NONE : score.evidence();
    Trial trial = new Trial(stimulus, now, score == null, evidence, match, standing);
    if (score != null) {
      recent.add(trial);
    }
    recent.keepLast(leader.recentTrials());
    return trial;
  }

  private void weigh(
      ChangeTest by, Trial.Match match, ResponseAtom leader, double onset, double now) {
    double level = level();
    // A slice has no latency of its own, so it is measured where the whole response lies.
    double[] sizes =
        Arrays.stream(match.sizes())
            .map(size -> (region.isSlice() ? match.size() : size) / level)
            .toArray();
    AlertRules general = labels.board.switches.rulesAt(onset);
    by.follow(site == null ? general : site.rules(general));
    by.add(
            sizes,
            match.precision() * level * level,
            leader,
            labels.threshold(label, this),
            label.train.interval)
        .ifPresent(
            next ->
                note(
                    new ChangeTest.Change(
                        next.kind(), next.trials(), next.size() * level, next.delay()),
                    now));
    if (leader.scale.isEarly() && !label.isChanged()) {
      drift.add(match.size(), label.train.interval);
    }
  }

  private void note(ChangeTest.Change next, double now) {
    finding.note(next, now);
    if (!region.name().isEmpty()) {
      // A faint site's average reaches back for minutes, and would go on showing what is gone.
      recent.forgetBefore(finding.began());
      baseline.leader().fadeRecent();
    }
  }

  /** The evidence that a loss needs, in trials of some precision. */
  double evidenceNeeded(double trialPrecision) {
    return ChangeTest.neededForLoss(
        trialPrecision, labels.threshold(label, this), label.train.interval);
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
            atom.trialPrecision(),
            atom.grantedPrecision(),
            labels.threshold(label, this),
            label.train.interval)
        : Double.POSITIVE_INFINITY;
  }

  boolean isInDoubt() {
    ResponseAtom leader = baseline.leader();
    return test != null
        && leader.isFound()
        && test.suspicion(leader.grantedPrecision()) >= SUSPICIOUS;
  }

  boolean suspectsShift() {
    ResponseAtom leader = baseline.leader();
    return test != null
        && leader.isFound()
        && test.suspicionOfShift(leader.grantedPrecision()) >= SUSPICIOUS;
  }

  /**
   * The log-likelihood ratio of a fallen response against a usual one, in the trials since a time.
   */
  double evidenceOfFall(double time) {
    return test == null ? 0 : recent.evidenceOfFall(time, level());
  }

  /** Takes it to have fallen since a time, as other sites have, before its own test is sure. */
  void concede(double time, double now) {
    if (test != null && kind() != ChangeTest.Kind.LOST) {
      test.assume(true);
      note(recent.changeSince(time, ChangeTest.Kind.LOST), now);
    }
  }

  /** Takes it to be back since a time, as another site is, before its own test is sure. */
  void recover(double time, double now) {
    requireNonNull(test).assume(false);
    note(recent.changeSince(time, ChangeTest.Kind.USUAL), now);
  }

  /** Drops its change and its evidence, which something else has explained. */
  void dismiss() {
    if (test != null) {
      test.assume(false);
    }
    finding.clear();
  }

  private void learn(ResponseAtom leader, boolean isClear) {
    // An artifact's tail that is yet to be found would pass for a response.
    if (test == null
        && isClear
        && baseline.isFitToWatch(leader)
        && !labels.intake.tape.isUnsettled(label.name)) {
      test = new ChangeTest(leader.scale, rules, !region.isSlice());
      baseline.settleOn(leader);
    }
    if (test == null) {
      if (label.isChanged()) {
        leader.folds.dropBatch();
      }
      baseline.search(rules);
      return;
    }
    if (test.kind() == ChangeTest.Kind.USUAL && isClear && !label.isChanged()) {
      baseline.grow(isInDoubt());
    } else {
      leader.folds.dropBatch();
    }
    baseline.closeIfFull(rules, label.train.last - label.train.first);
  }

  private Standing standing(ResponseAtom leader, String hindrance) {
    double delay = expectedDelay(leader);
    String off = labels.board.switches.whyNoLoss(label.name);
    String reason;
    if (blindness.hasLongSeenNothing()) {
      reason = hindrance;
    } else if (test == null) {
      reason = LabelBaseline.whyNotWatched(leader);
    } else if (!off.isEmpty()) {
      reason = off;
    } else {
      reason = Double.isFinite(delay) ? blindness.reason : DROWNED;
    }
    return new Standing(
        reason,
        TrialMatcher.rounded(leader.clarity()),
        reason.isEmpty() ? delay : Double.NaN,
        leader.isFound() ? Seconds.rounded(leader.latency()) : Double.NaN,
        "",
        isInDoubt(),
        test != null);
  }

  /** Drops what it has learned, as that holds an artifact. */
  void startAgain(List<ResponseAtom> atoms, double now) {
    if (test != null) {
      blindness.blind(
          "its artifact has grown a tail, so its baseline is being taken again", now, now);
    }
    baseline = new LabelBaseline(atoms);
    test = null;
    recent = new RecentTrials();
    drift = new Drift();
    standing = Standing.unwatched(LabelBaseline.whyNotWatched(baseline.leader()));
    loudness = new Level(0, SignalQuality.LOUD, 0);
  }

  /** One that {@code hasNoStimulus} is not shown as changed. */
  SiteState state(boolean hasNoStimulus) {
    ResponseAtom atom = baseline.leader();
    Estimate estimate = recent.estimate();
    return new SiteState(
        region.name(),
        site == null ? Site.Kind.EVOKED : site.kind(),
        site == null ? "" : site.peakName(),
        recent.lastOnset(),
        hasNoStimulus ? standing.paused(FAILED) : standing,
        (hasNoStimulus ? ChangeTest.Kind.USUAL : kind()).toString(),
        estimate.size(),
        estimate.latency(),
        atom.isFound()
            ? SiteState.Trace.of(
                atom.picture(), atom.signal.leads, atom.latency(), atom.scale.timeAt(region.to()))
            : null);
  }

  /** The label's train lies among its parts, as it did when a label had one watch. */
  void transfer(StateTransfer state) {
    Train train = label.train;
    baseline.transferAtoms(state, signals);
    if (state.flag(test != null)) {
      test =
          test != null ? test : new ChangeTest(baseline.leader().scale, rules, !region.isSlice());
      test.transfer(state);
    }
    loudness.transfer(state);
    recent.transfer(state);
    standing = standing.transfer(state);
    train.stimuli = state.integer(train.stimuli);
    blindness.unseen = state.integer(blindness.unseen);
    baseline.isFull = state.flag(baseline.isFull);
    train.first = state.real(train.first);
    train.last = state.real(train.last);
    blindness.lastSeen = state.real(blindness.lastSeen);
    train.interval = state.real(train.interval);
    matcher.codedUntil = state.real(matcher.codedUntil);
    if (state.version() >= 5) {
      blindness.transfer(state);
    }
    finding.transfer(state);
    drift.transfer(state);
  }
}
