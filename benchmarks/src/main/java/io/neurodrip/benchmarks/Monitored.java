package io.neurodrip.benchmarks;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.responses.Protocol;
import io.neurodrip.core.responses.ResponseFit;
import io.neurodrip.core.responses.ResponseMonitor;
import io.neurodrip.core.responses.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The job's monitor of responses, with the trials and the alerts that it has given. */
final class Monitored implements ResponseMonitor.Results {
  final Intake intake;
  final ResponseMonitor monitor;
  final List<Trial> trials = new ArrayList<>();

  /** The alerts of changes, and those that a label is not watched. */
  final List<Alert> raised = new ArrayList<>();

  final List<Alert> blind = new ArrayList<>();
  final AlertBoard board;
  private final double sfreq;

  Monitored(Layout layout, AverageSettings epochs) {
    this(layout, epochs, Protocol.NONE);
  }

  Monitored(Layout layout, AverageSettings epochs, Protocol protocol) {
    sfreq = layout.sfreq();
    board =
        new AlertBoard(
            AlertRules.DEFAULTS,
            (change, alert) -> {
              if (change == AlertBoard.Change.RAISED) {
                (alert.subject().kind() == AlertKind.NOT_WATCHED ? blind : raised).add(alert);
              }
            });
    intake = protocol.intake(layout, List.of(), true, epochs.blank(), StimulusSets.empty());
    monitor = new ResponseMonitor(intake, null, epochs, protocol, List.of(), board, this);
  }

  void add(Stimulus stimulus) {
    if (!intake.stimuli.contains(stimulus)) {
      intake.add(stimulus);
      monitor.add(stimulus);
    }
  }

  /** Takes a block whose stimuli have been added. */
  void push(Block block) {
    double time = (double) block.end() / sfreq;
    intake.push(block);
    monitor.advance(time);
    intake.advance(time, time, time);
  }

  /** Drops the trials, and the stimuli that the monitor needs no more at a time. */
  void forgetBefore(double time) {
    trials.clear();
    intake.stimuli.headSet(new Stimulus(time - Intake.KEPT_SECONDS, "")).clear();
  }

  void finish(double end) {
    monitor.finish(end);
  }

  /** Over the whole recording, as the summary of {@code run} has it. */
  ResponseFit fit(String label) {
    return ResponseFit.byLabel(trials, List.of(label)).get(0);
  }

  /** A label's first alert after a time. */
  Optional<Alert> alertAfter(String label, double time) {
    return raised.stream()
        .filter(alert -> alert.subject().label().equals(label) && alert.time() > time)
        .findFirst();
  }

  /** The label's stimuli from a time up to that alert; infinite if there is none. */
  double delay(String label, double time) {
    return alertAfter(label, time)
        .map(
            alert ->
                (double)
                    trials.stream()
                        .map(Trial::stimulus)
                        .filter(
                            one ->
                                one.label().equals(label)
                                    && one.onset() >= time
                                    && one.onset() < alert.time())
                        .count())
        .orElse(Double.POSITIVE_INFINITY);
  }

  @Override
  public void trial(Trial trial) {
    trials.add(trial);
  }
}
