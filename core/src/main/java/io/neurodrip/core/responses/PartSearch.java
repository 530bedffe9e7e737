package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/**
 * Goes on averaging a watched response, whose own baseline may be full long before a faint part of
 * it shows, and says now and then what its parts are.
 */
final class PartSearch {
  /** It looks again once it has this many times the trials. */
  private static final double GROWTH = 1.3;

  final ResponseAtom atom;
  private int searched;

  /** Starts with the baseline of a whole response. */
  PartSearch(ResponseAtom whole) {
    atom = whole.part(whole.region);
  }

  /**
   * Takes a clean trial, and returns the parts if it is time to look for them. Trials wait while a
   * change is {@code inDoubt}.
   */
  Optional<List<Region>> add(
      Stimulus stimulus, Collection<Stimulus> around, Labels labels, boolean inDoubt) {
    var unused = atom.add(stimulus, around, labels.intake.masks, true);
    if (inDoubt) {
      return Optional.empty();
    }
    atom.learn();
    if (atom.folds.trials() < GROWTH * searched) {
      return Optional.empty();
    }
    searched = atom.folds.trials();
    return Optional.of(atom.components(labels.atomsOn(atom.signal)));
  }

  /** Whether it has had as long as any baseline gets, after so many seconds of stimuli. */
  boolean isDone(AlertRules rules, double seconds) {
    return LabelBaseline.hasHadEnough(atom, rules, seconds);
  }

  void transfer(StateTransfer state) {
    atom.transfer(state);
    searched = state.integer(searched);
  }
}
