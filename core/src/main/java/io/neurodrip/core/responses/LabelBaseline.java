package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Learns one label's usual response on each timescale, and says when it is fit to be watched. */
final class LabelBaseline {
  /** To be watched, all scores so far must stand so many standard errors above 0. */
  private static final double MIN_RESPONSE_Z = 3.5;

  /** Standard errors of the baseline's size, as shares of it: to be watched, and to be complete. */
  private static final double MAX_RELATIVE_ERROR = 1 / 9.0;

  private static final double FULL_RELATIVE_ERROR = 1 / 30.0;

  /** With less of its own, a response is that of its neighbours. */
  private static final double LEAST_OWN_SHARE = 0.2;

  /** A faint response's baseline grows to at most this many times its usual count of trials. */
  private static final int MAX_GROWTH = 10;

  /** The trials that a faster timescale is given before a crowded one is watched. */
  private static final int TRIALS_FOR_FASTER = 600;

  /**
   * Why a label is not watched that has no response so far, early and later on; and one that has.
   */
  static final List<String> NOT_FOUND =
      List.of("too few clean trials so far", "no evoked response found");

  static final String UNCLEAR = "its response is not yet clear enough";

  /** One for each timescale, the slower first; once the label is watched, only that one. */
  final List<ResponseAtom> atoms = new ArrayList<>();

  /** Whether it has stopped growing. */
  boolean isFull;

  LabelBaseline(List<ResponseAtom> candidates) {
    atoms.addAll(candidates);
  }

  /** The atom that is surest, or the faster one while the slower is crowded. */
  ResponseAtom leader() {
    ResponseAtom slower = atoms.get(0);
    ResponseAtom faster = atoms.get(atoms.size() - 1);
    boolean prefersFaster =
        faster.isFound()
            && (slower.isCrowded() || !slower.isFound() || faster.clarity() > slower.clarity());
    return prefersFaster ? faster : slower;
  }

  boolean isFitToWatch(ResponseAtom leader) {
    boolean waitsForFaster =
        atoms.size() > 1
            && leader.equals(atoms.get(0))
            && leader.isCrowded()
            && leader.folds.trials() < TRIALS_FOR_FASTER;
    return leader.isFound()
        && !waitsForFaster
        && leader.sureness() >= MIN_RESPONSE_Z
        && isItsOwn(leader)
        && isKnownTo(MAX_RELATIVE_ERROR, leader);
  }

  private static boolean isKnownTo(double relativeError, ResponseAtom atom) {
    return atom.baselinePrecision() * relativeError * relativeError >= 1;
  }

  private static boolean isItsOwn(ResponseAtom atom) {
    return atom.filter().ownShare >= LEAST_OWN_SHARE && !atom.isSharedRhythm();
  }

  /** Why a label that is not watched is not. */
  static String whyNotWatched(ResponseAtom leader) {
    if (!leader.isFound()) {
      return NOT_FOUND.get(leader.folds.trials() < 20 ? 0 : 1);
    }
    return isItsOwn(leader) ? UNCLEAR : "its response cannot be told from that to other stimuli";
  }

  /** Keeps the leader alone from now on. */
  void settleOn(ResponseAtom leader) {
    atoms.retainAll(List.of(leader));
    leader.watch();
  }

  /** Learns from the last trial of a label that is not yet watched. */
  void search(AlertRules rules) {
    atoms.forEach(ResponseAtom::learn);
    atoms.forEach(
        atom -> atom.limitTo(MAX_GROWTH * (int) Math.max(rules.get(Limit.BASELINE_STIMULI), 200)));
  }

  /** Learns from the last trials of a watched label, unless they are {@code inDoubt}. */
  void grow(boolean inDoubt) {
    if (!isFull && (!inDoubt || leader().folds.isOutgrown())) {
      leader().learn();
    }
  }

  /** A baseline that went on growing would follow a slow fade down. */
  void closeIfFull(AlertRules rules, double seconds) {
    ResponseAtom atom = leader();
    boolean isPrecise =
        atom.folds.trials() >= rules.get(Limit.BASELINE_STIMULI)
            && atom.isFound()
            && isKnownTo(FULL_RELATIVE_ERROR, atom);
    isFull |= isPrecise || (atom.isFound() && hasHadEnough(atom, rules, seconds));
  }

  /** Whether an atom has all the trials that even a faint response gets, after so many seconds. */
  static boolean hasHadEnough(ResponseAtom atom, AlertRules rules, double seconds) {
    double wanted = rules.get(Limit.BASELINE_STIMULI);
    return atom.folds.trials()
        >= (seconds > rules.get(Limit.BASELINE_SECONDS) ? 1 : MAX_GROWTH) * wanted;
  }

  /** Restoring needs a baseline that was made with an atom for each of the {@code signals}. */
  void transferAtoms(StateTransfer state, List<BandSignal> signals) {
    for (BandSignal signal : signals) {
      Optional<ResponseAtom> atom =
          atoms.stream().filter(one -> one.signal.equals(signal)).findFirst();
      if (state.flag(atom.isPresent())) {
        atom.orElseThrow().transfer(state);
      } else {
        atom.ifPresent(atoms::remove);
      }
    }
  }
}
