package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.dictionary.Mains;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.recording.LabelSlots;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** The labels whose responses are followed since the last new baseline, and what they share. */
final class Labels {
  /**
   * The labels' own responses take a quarter of the allowed false alerts, and leave the rest to the
   * atoms.
   */
  private static final double ALLOWANCE = 4;

  final ResponsePlan plan;
  final Intake intake;
  final AlertBoard board;

  /** One for each timescale, the slower first. */
  final List<BandSignal> signals;

  final Map<String, LabelWatch> watches = new TreeMap<>();

  Labels(ResponsePlan plan, Intake intake, Mains mains, AlertBoard board) {
    this.plan = plan;
    this.intake = intake;
    this.board = board;
    signals = plan.scales().stream().map(scale -> new BandSignal(scale, intake, mains)).toList();
  }

  /** Judges the trial of a stimulus. There is none for a repeat of one that came long ago. */
  Optional<Trial> judge(Stimulus stimulus, double now, boolean isLate) {
    double onset = stimulus.onset();
    if (!LabelSlots.admit(
        watches, stimulus.label(), plan.maxLabels(), other -> other.worth(onset))) {
      Standing noRoom =
          Standing.unwatched("there is no room for so many labels; choose with --drivers");
      return Optional.of(new Trial(stimulus, now, false, Trial.Evidence.NONE, null, noRoom));
    }
    LabelWatch watch =
        watches.computeIfAbsent(stimulus.label(), label -> new LabelWatch(label, this));
    if (isLate && onset < watch.train.last - Intake.KEPT_SECONDS / 2) {
      return Optional.empty();
    }
    var around = StimulusSets.between(intake.stimuli, onset - plan.reach(), onset + plan.reach());
    return Optional.of(watch.judge(stimulus, around, now, isLate));
  }

  boolean isWatched(String label) {
    LabelWatch watch = watches.get(label);
    return watch != null && watch.isWatched();
  }

  /**
   * Filters a step on each timescale that is in use. A step with no samples at all {@code isGap}.
   */
  void push(RawSignal.Step step, boolean isGap) {
    boolean watching = watches.values().stream().anyMatch(LabelWatch::isWatched);
    for (BandSignal signal : signals) {
      boolean isUsed = watches.isEmpty() || !atomsOn(signal).isEmpty();
      if (isUsed && !isGap) {
        signal.push(step, watching);
      } else {
        signal.pause();
      }
      if (!isUsed) {
        signal.forgetFrames();
      }
    }
  }

  /** All labels' atoms on a timescale. */
  List<ResponseAtom> atomsOn(BandSignal signal) {
    return watches.values().stream()
        .flatMap(watch -> watch.baseline.atoms.stream())
        .filter(atom -> atom.signal.equals(signal))
        .toList();
  }

  /**
   * Shares the allowed rate of false alerts among the trials of a label and of all that are
   * watched.
   */
  double threshold(LabelWatch asking) {
    double perHour =
        watches.values().stream()
            .filter(watch -> watch.isWatched() || watch.equals(asking))
            .mapToDouble(watch -> watch.train.perHour())
            .sum();
    return Math.max(
        ChangeTest.LEAST_THRESHOLD,
        Math.log(ALLOWANCE * perHour * board.rules.get(Limit.QUIET_HOURS)));
  }

  void transfer(StateTransfer state) {
    for (String label : state.texts(List.copyOf(watches.keySet()))) {
      watches.computeIfAbsent(label, key -> new LabelWatch(key, this)).transfer(state);
    }
  }
}
