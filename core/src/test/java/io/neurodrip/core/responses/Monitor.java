package io.neurodrip.core.responses;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.alerts.InputWatch;
import io.neurodrip.core.alerts.Watch;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Intake;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;

/** The parts that the job joins for a take, without the coder, and what they have told. */
final class Monitor implements ResponseMonitor.Results {
  /** A change to an alert, and how far the samples had come by then. */
  record Posted(AlertBoard.Change change, Alert alert, double received) {}

  final List<Trial> trials = new ArrayList<>();
  final List<Alert> alerts = new ArrayList<>();
  final List<Posted> posted = new ArrayList<>();
  final List<String> notices = new ArrayList<>();
  AlertBoard board;
  Watch atoms;
  ResponseMonitor responses;
  private final Layout layout;
  private final AverageSettings options;
  private final Protocol protocol;
  private final NavigableSet<Stimulus> stimuli = StimulusSets.empty();
  private Intake intake;
  private InputWatch input;
  private long next;
  private double complete;

  Monitor(Layout layout, AverageSettings options) {
    this(layout, options, Protocol.NONE);
  }

  Monitor(Layout layout, AverageSettings options, Protocol protocol) {
    this.protocol = protocol;
    this.layout = layout;
    this.options = options;
    build();
  }

  private void build() {
    board =
        new AlertBoard(
            AlertRules.DEFAULTS,
            (change, alert) -> {
              alerts.add(alert);
              posted.add(new Posted(change, alert, received()));
            });
    intake = protocol.intake(layout, List.of(), true, null, stimuli);
    input = new InputWatch(List.of(), intake.marked, intake.muscles.labels, board);
    responses =
        new ResponseMonitor(intake, null, options, protocol, protocol.labels(), board, this);
    atoms = new Watch(Support.DEFAULT, List.of(), board);
    var unused = atoms.giveUpInput();
  }

  double received() {
    return (double) next / layout.sfreq();
  }

  void add(Stimulus stimulus) {
    intake.add(stimulus);
    input.add(stimulus);
    responses.add(stimulus);
    atoms.add(stimulus);
  }

  void push(Block block) {
    next = block.end();
    intake.push(block);
    complete = Math.max(complete, intake.lateness.complete(received()));
    input.judgeLeads(intake.faults.log, complete);
    responses.advance(complete);
    input.judgeStimuli(stimuli);
    atoms.advance(complete);
    intake.advance(complete, received(), complete);
  }

  void retake() {
    responses.retake(Math.ceil(received()));
    atoms.retake(Math.ceil(received()));
  }

  /** Saves everything, and goes on in new objects. */
  void restart() {
    StateWriter saved = new StateWriter();
    transfer(saved);
    build();
    transfer(new StateReader(saved.toBytes()));
  }

  private void transfer(StateTransfer state) {
    board.transfer(state);
    intake.transfer(state, next);
    input.transfer(state);
    responses.transfer(state);
    atoms.transfer(state);
  }

  @Override
  public void trial(Trial trial) {
    trials.add(trial);
  }

  @Override
  public void notice(String message) {
    notices.add(message);
  }

  /** The key of each alert of a response, with a minus before one that cleared. */
  List<String> story() {
    return alerts.stream()
        .filter(alert -> ResponseMonitor.reports(alert.subject()))
        .map(alert -> (alert.active() ? "" : "-") + alert.subject().key())
        .toList();
  }

  /** The alerts that have sounded, in order. */
  List<Alert> sounded() {
    return posted.stream()
        .filter(one -> one.change == AlertBoard.Change.RAISED && one.alert.partOf().isEmpty())
        .map(Posted::alert)
        .toList();
  }

  /** The first alert of a key. */
  Alert first(String key) {
    return alerts.stream()
        .filter(alert -> alert.subject().key().equals(key))
        .findFirst()
        .orElseThrow(() -> new AssertionError("no " + key + " in " + story()));
  }

  ResponseFit fit(String label, double from, double to) {
    return ResponseFit.byLabel(
            trials.stream()
                .filter(one -> one.stimulus().onset() >= from && one.stimulus().onset() < to)
                .toList(),
            List.of(label))
        .get(0);
  }
}
