package io.neurodrip.benchmarks;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.responses.internal.ResponseFit;
import io.neurodrip.core.responses.internal.ResponseMonitor;
import io.neurodrip.core.responses.internal.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** The job's monitor of responses, with the trials and the alerts that it has given. */
final class Monitored implements ResponseMonitor.Results {
  final ResponseMonitor monitor;
  final List<Trial> trials = new ArrayList<>();
  final List<Alert> raised = new ArrayList<>();
  final AlertBoard board;
  private final double sfreq;

  Monitored(Layout layout, AverageSettings epochs) {
    sfreq = layout.sfreq();
    board =
        new AlertBoard(
            AlertRules.DEFAULTS,
            (change, alert) ->
                raised.addAll(change == AlertBoard.Change.RAISED ? List.of(alert) : List.of()));
    monitor =
        new ResponseMonitor(layout, DetectorSettings.DEFAULTS, epochs, List.of(), board, this);
  }

  /** Takes a block whose stimuli have been added. */
  void push(Block block) {
    monitor.push(block);
    monitor.advance((double) block.end() / sfreq);
    board.advance((double) block.end() / sfreq);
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

  @Override
  public void report() {}

  @Override
  public void notice(String message) {}
}
