package io.neurodrip.core.responses.internal;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows one label's response from its first stimulus: learns it on each timescale, watches it on
 * the first where it is clear enough, and raises and clears its alerts.
 */
final class LabelWatch {
  /** To be watched: standard errors of all scores so far, and of the baseline's size. */
  private static final double SURE = 3.5;

  private static final double PRECISE = 9;

  /** Under this d′, a loss would take thousands of stimuli, and slow drift could mimic it. */
  private static final double LEAST_CLARITY = 0.15;

  /** With less of its own, a response is that of its neighbours. */
  private static final double LEAST_OWN_SHARE = 0.2;

  /** A faint response's baseline grows past its usual count, to so many standard errors. */
  private static final double FULL = 30;

  private static final int MAX_GROWTH = 10;

  /** The trials that a faster timescale is given before a crowded one is watched. */
  private static final int PATIENCE = 600;

  /** With more evidence for a change than this, the present must not become the baseline. */
  private static final double SUSPICIOUS = 3;

  /**
   * The labels' own responses take a quarter of the allowed false alerts, and leave the rest to the
   * atoms.
   */
  private static final double ALLOWANCE = 4;

  /** With no clean trial for so long and so many stimuli, the label says that it is blind. */
  private static final double BLIND_SECONDS = 20;

  private static final int BLIND_TRIALS = 10;

  /** Changes that begin this close together are taken for one. */
  private static final double TOGETHER_SECONDS = 10;

  private static final List<AlertKind> KINDS =
      List.of(AlertKind.RESPONSE_LOST, AlertKind.LATENCY_SHIFT);

  private static final String TOO_FEW = "too few clean trials so far";

  /** What the monitor shares among its labels. */
  interface Shared {
    SignalQuality quality();

    /** All labels' atoms on a timescale. */
    List<ResponseAtom> atomsOn(BandSignal signal);

    /** The stimuli an hour of all labels that are watched. */
    double watchedPerHour();
  }

  /** One for each timescale, the slower first; once the label is watched, only that one. */
  final List<ResponseAtom> atoms = new ArrayList<>();

  private final String label;
  private final AlertBoard board;
  private final boolean masks;
  private Level loudness = new Level(0, SignalQuality.LOUD, 0);
  private final Deque<Trial> recent = new ArrayDeque<>();
  private @Nullable ChangeTest test;
  private Standing standing;
  private int stimuli;
  private int maskedInARow;
  private boolean full;
  private double first;
  private double last;
  private double lastClean;
  private double interval;
  private double codedUntil = Double.NEGATIVE_INFINITY;

  /** With no {@code signals}, it only says that it is not watched, and {@code why}. */
  LabelWatch(
      String label,
      List<BandSignal> signals,
      int channels,
      AlertBoard board,
      boolean masks,
      String why) {
    this.label = label;
    this.board = board;
    this.masks = masks;
    signals.forEach(signal -> atoms.add(new ResponseAtom(label, signal, channels)));
    standing = Standing.unwatched(why);
  }

  boolean isWatched() {
    return test != null;
  }

  double perHour() {
    return interval > 0 ? 3600 / interval : 0;
  }

  /**
   * Judges the trial of a stimulus, given all those {@code around} it. One that {@code isLate} is
   * masked.
   */
  Trial judge(
      Stimulus stimulus, Collection<Stimulus> around, double now, boolean isLate, Shared shared) {
    double onset = stimulus.onset();
    if (stimuli++ == 0) {
      first = onset;
      last = onset;
      lastClean = onset;
    } else if (onset > last) {
      interval += (onset - last - interval) / Math.min(stimuli - 1, 50);
      last = onset;
    }
    if (atoms.isEmpty()) {
      return new Trial(stimulus, now, false, Trial.Evidence.NONE, null, standing);
    }
    BitSet inUse = shared.quality().used();
    atoms.forEach(atom -> atom.refit(inUse, shared.atomsOn(atom.signal)));
    // Chosen before the trial is seen, so that its score is a fair test.
    ResponseAtom leader = leader();
    boolean found = leader.isFound();
    ResponseAtom.Score score = null;
    for (ResponseAtom atom : atoms) {
      ResponseAtom.Score own =
          !isLate && isSound(onset, atom, atom == leader, shared.quality())
              ? atom.add(stimulus, around, inUse, masks, !full)
              : null;
      score = atom == leader ? own : score;
    }
    Trial.Match match = null;
    if (score != null && score.outputs().length > 0 && found) {
      match = match(leader, score, onset, shared.quality());
      if (test != null && isClearEnough(leader, shared)) {
        test.add(match.sizes(), match.precision(), leader, threshold(shared), interval)
            .ifPresent(verdict -> announce(verdict, leader, now));
      }
    }
    if (match != null && test != null && test.suspicion(leader.baselinePrecision()) < SUSPICIOUS) {
      KINDS.forEach(kind -> board.raiseIfLeftAlone(subject(kind), now));
    }
    maskedInARow = score == null ? maskedInARow + 1 : 0;
    lastClean = score == null ? lastClean : last;
    learn(leader, shared);
    standing = standing(leader, shared);

    Trial trial =
        new Trial(
            stimulus,
            now,
            score == null,
            score == null ? Trial.Evidence.NONE : score.evidence(),
            match,
            standing);
    if (score != null) {
      recent.add(trial);
    }
    while (recent.size() > leader.recentTrials()) {
      recent.remove();
    }
    return trial;
  }

  /** A response may itself be rough, as a heartbeat is, so its own usual loudness counts too. */
  private boolean isSound(double onset, ResponseAtom atom, boolean counts, SignalQuality quality) {
    double loud = quality.loudness(onset, onset + atom.scale.from() + 1.1 * atom.scale.seconds());
    if (counts && Double.isFinite(loud)) {
      var unused = loudness.add(onset, loud);
    }
    return loud <= SignalQuality.LOUD || loud <= 3 * loudness.usual();
  }

  /** The atom that is surest, or the faster one while the slower is crowded. */
  private ResponseAtom leader() {
    ResponseAtom slower = atoms.get(0);
    ResponseAtom faster = atoms.get(atoms.size() - 1);
    boolean prefersFaster =
        faster.isFound()
            && (slower.isCrowded() || !slower.isFound() || faster.clarity() > slower.clarity());
    return prefersFaster ? faster : slower;
  }

  private Trial.Match match(
      ResponseAtom atom, ResponseAtom.Score score, double onset, SignalQuality quality) {
    Timescale scale = atom.scale;
    MatchedFilter filter = atom.filter();
    double[] sizes =
        Arrays.stream(score.outputs()).map(output -> rounded(output / filter.gain())).toArray();
    int believed = scale.unshifted() + (test == null ? 0 : test.shift());
    int peak =
        IntStream.rangeClosed(
                Math.max(0, believed - scale.reach()),
                Math.min(sizes.length - 1, believed + scale.reach()))
            .boxed()
            .max(Comparator.comparingDouble(at -> sizes[at]))
            .orElse(believed);
    double to = onset + scale.reach() / scale.rate();
    double from =
        Math.min(
            to,
            quality.soundSince(Math.max(codedUntil, onset - BandSignal.HELD_SECONDS / 2), onset));
    codedUntil = Math.max(codedUntil, to);
    double latency = Seconds.rounded(atom.latency());
    return new Trial.Match(
        sizes[believed],
        Seconds.rounded((Cubic.peakNear(sizes, peak) - scale.unshifted()) * scale.shiftStep()),
        latency,
        rounded(filter.gain() * filter.gain() / score.variance() / score.overlap()) + 1e-4,
        scale.shiftStep(),
        sizes,
        Seconds.rounded(from + latency),
        Seconds.rounded(to + latency),
        Arrays.stream(atom.activations(from, to))
            .map(time -> Seconds.rounded(time + latency))
            .toArray());
  }

  /** To a few digits, which is all that a record needs to hold. */
  private static double rounded(double value) {
    return Math.rint(value * 1e4) / 1e4;
  }

  private void learn(ResponseAtom leader, Shared shared) {
    int wanted = (int) board.rules.get(Limit.BASELINE_STIMULI);
    if (test == null && isFitToWatch(leader, shared)) {
      test = new ChangeTest(leader.scale, board.rules);
      atoms.retainAll(List.of(leader));
      leader.watch();
    }
    if (test == null) {
      atoms.forEach(ResponseAtom::learn);
      atoms.forEach(atom -> atom.limitTo(MAX_GROWTH * Math.max(wanted, 200)));
    } else if (test.kind() != ChangeTest.Kind.USUAL || !isClearEnough(leader, shared)) {
      leader.dropBatch();
    } else if (!full
        && (test.suspicion(leader.baselinePrecision()) < SUSPICIOUS || leader.isOutgrown())) {
      leader.learn();
    }
    // A baseline that went on growing would follow a slow fade down.
    boolean late = last - first > board.rules.get(Limit.BASELINE_SECONDS);
    full |=
        test != null
            && leader.isFound()
            && leader.trials() >= wanted
            && (late
                || leader.baselinePrecision() >= FULL * FULL
                || leader.trials() >= MAX_GROWTH * wanted);
  }

  private boolean isFitToWatch(ResponseAtom leader, Shared shared) {
    boolean waitsForFaster =
        atoms.size() > 1
            && leader.equals(atoms.get(0))
            && leader.isCrowded()
            && leader.trials() < PATIENCE;
    return leader.isFound()
        && !waitsForFaster
        && leader.sureness() >= SURE
        && isItsOwn(leader)
        && leader.baselinePrecision() >= PRECISE * PRECISE
        && isClearEnough(leader, shared);
  }

  private static boolean isItsOwn(ResponseAtom atom) {
    return atom.filter().ownShare >= LEAST_OWN_SHARE && !atom.isSharedRhythm();
  }

  /** Whether a loss could be seen in the signal as it is now. */
  private boolean isClearEnough(ResponseAtom atom, Shared shared) {
    return atom.isFound()
        && atom.clarity() >= LEAST_CLARITY
        && Double.isFinite(expectedDelay(atom, shared));
  }

  /** Shares the allowed rate of false alerts among all the trials that are judged. */
  private double threshold(Shared shared) {
    double perHour = shared.watchedPerHour() + (isWatched() ? 0 : perHour());
    return Math.max(
        ChangeTest.LEAST_THRESHOLD,
        Math.log(ALLOWANCE * perHour * board.rules.get(Limit.QUIET_HOURS)));
  }

  private double expectedDelay(ResponseAtom atom, Shared shared) {
    return ChangeTest.expectedDelay(
        atom.trialPrecision(), atom.baselinePrecision(), threshold(shared), interval);
  }

  private Standing standing(ResponseAtom leader, Shared shared) {
    boolean found = leader.isFound();

    String reason;
    if (maskedInARow >= BLIND_TRIALS && last - lastClean >= BLIND_SECONDS) {
      reason = "artifacts or faults hide its trials";
    } else if (test != null) {
      reason =
          !board.rules.isOn(AlertKind.RESPONSE_LOST)
              ? "the rule response-lost is off"
              : isClearEnough(leader, shared) ? "" : "noise or lost channels hide its response";
    } else if (!found) {
      reason = leader.trials() < 20 ? TOO_FEW : "no evoked response found";
    } else {
      reason =
          !isItsOwn(leader)
              ? "its response cannot be told from that to other stimuli"
              : "its response is not yet clear enough";
    }
    return new Standing(
        reason,
        rounded(leader.clarity()),
        reason.isEmpty() ? expectedDelay(leader, shared) : Double.NaN,
        found ? Seconds.rounded(leader.latency()) : Double.NaN,
        KINDS.stream()
            .map(this::subject)
            .filter(board::isActive)
            .map(Subject::key)
            .findFirst()
            .orElse(""),
        test != null && found && test.suspicion(leader.baselinePrecision()) >= SUSPICIOUS,
        test != null);
  }

  private static boolean isOfAResponse(Subject subject) {
    return subject.atom() < 0 && KINDS.contains(subject.kind());
  }

  private Subject subject(AlertKind kind) {
    return new Subject(kind, -1, label, "");
  }

  private void announce(ChangeTest.Verdict verdict, ResponseAtom atom, double time) {
    // Tenths of a millisecond matter to a fast response.
    String millis = atom.latency() < 0.1 ? "%.1f" : "%.0f";
    String over = " over the last " + verdict.trials() + " stimuli";
    String size = AlertBoard.say("%.0f%% of its baseline", 100 * verdict.size()) + over;
    String message =
        switch (verdict.kind()) {
          case LOST ->
              "response to "
                  + label
                  + (verdict.size() < 0.25 ? " is gone: " : " has fallen: ")
                  + size;
          case SHIFTED ->
              AlertBoard.say(
                  "response to %s is %s: " + millis + " → " + millis + " ms%s",
                  label,
                  verdict.delay() > 0 ? "later" : "earlier",
                  1000 * atom.latency(),
                  1000 * (atom.latency() + verdict.delay()),
                  over);
          case USUAL -> "response to " + label + " is back: " + size + ", at its usual latency";
        };
    Subject lost = subject(AlertKind.RESPONSE_LOST);
    Subject shifted = subject(AlertKind.LATENCY_SHIFT);
    board.clear(lost, time, message);
    board.clear(shifted, time, message);
    if (verdict.kind() != ChangeTest.Kind.USUAL) {
      // Where trials hold another label's response too, one change can show in both.
      double began = time - 1.5 * verdict.trials() * interval - TOGETHER_SECONDS;
      String whole =
          board.standing().stream()
              .filter(
                  other ->
                      other.active()
                          && other.raised() >= began
                          && other.partOf().isEmpty()
                          && isOfAResponse(other.subject())
                          && atom.overlaps(other.subject().label()))
              .map(other -> other.subject().key())
              .findFirst()
              .orElse("");
      board.raiseAsPartOf(
          whole, verdict.kind() == ChangeTest.Kind.LOST ? lost : shifted, time, message);
    }
  }

  /**
   * Drops what it has learned, unless that is being watched and {@code all} is false. An alert
   * keeps its baseline.
   */
  void forget(List<BandSignal> signals, int channels, boolean all) {
    if (atoms.isEmpty() || (test != null && (!all || test.kind() != ChangeTest.Kind.USUAL))) {
      return;
    }
    atoms.clear();
    signals.forEach(signal -> atoms.add(new ResponseAtom(label, signal, channels)));
    test = null;
    full = false;
    recent.clear();
    standing = Standing.unwatched(TOO_FEW);
    loudness = new Level(0, SignalQuality.LOUD, 0);
  }

  /** Clears its alerts, as it is about to be replaced. */
  void retire(double time) {
    KINDS.forEach(kind -> board.clear(subject(kind), time, "a new baseline is being taken"));
  }

  LabelState state(double now) {
    ResponseAtom leader = atoms.isEmpty() ? null : leader();
    boolean stopped =
        standing.watched()
            && now - last
                > Math.max(
                    BLIND_SECONDS,
                    Math.min(
                        BLIND_TRIALS * interval,
                        Math.max(3 * interval, ResponseMonitor.IDLE_SECONDS - 1)));
    return new LabelState(
        label,
        last,
        stimuli,
        leader == null ? 0 : leader.trials(),
        full,
        recent.size(),
        Estimate.of(recent),
        stopped ? standing.paused("its stimuli have stopped") : standing,
        leader != null && leader.isFound() ? leader.picture() : null);
  }

  /** Restoring needs a watch that was made with all of the monitor's {@code signals}. */
  LabelWatch transfer(StateTransfer state, List<BandSignal> signals) {
    for (BandSignal signal : signals) {
      Optional<ResponseAtom> atom =
          atoms.stream().filter(one -> one.signal.equals(signal)).findFirst();
      if (state.flag(atom.isPresent())) {
        atom.orElseThrow().transfer(state);
      } else {
        atom.ifPresent(atoms::remove);
      }
    }
    if (state.flag(test != null)) {
      test = test != null ? test : new ChangeTest(atoms.get(0).scale, board.rules);
      test.transfer(state);
    }
    loudness.transfer(state);
    Trial.transfer(state, recent);
    standing = standing.transfer(state);
    stimuli = state.integer(stimuli);
    maskedInARow = state.integer(maskedInARow);
    full = state.flag(full);
    first = state.real(first);
    last = state.real(last);
    lastClean = state.real(lastClean);
    interval = state.real(interval);
    codedUntil = state.real(codedUntil);
    return this;
  }
}
