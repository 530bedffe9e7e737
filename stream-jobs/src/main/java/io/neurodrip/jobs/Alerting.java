package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.AlertRecords;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.alerts.Watch;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.state.StateTransfer;
import java.time.Duration;
import java.util.Arrays;
import java.util.Set;

/** Raises a take's alerts by its own clock and by the wall's, and publishes them. */
final class Alerting {
  private static final Subject NO_SIGNAL = Subject.of(AlertKind.NO_SIGNAL);
  private static final Subject BEHIND = Subject.of(AlertKind.FALLING_BEHIND);
  private static final Subject NO_MARKS = new Subject(AlertKind.NO_STIMULI, -1, "", "marks");

  /** After a stall of the job itself, timers fire before the records that have waited. */
  private static final Duration SECOND_LOOK = Duration.ofMillis(300);

  private static final double STATE_SECONDS = 5;

  final Watch watch;
  final AlertLog log;
  private final AlertBoard board;

  /** How far the samples have come, and when they last moved on. */
  private Handover.Input input = new Handover.Input(0, 0, false);

  private long heard = Session.NEVER;
  private long suspected = Session.NEVER;
  private double told = -STATE_SECONDS;

  Alerting(WindowSettings windows, AlertLog log) {
    this.log = log;
    board = log.board;
    watch = new Watch(windows.support(), windows.drivers(), board);
  }

  void accept(Handover handover, WallTime time) {
    handover.eras().forEach(watch::add);
    handover.activations().forEach(watch::add);
    handover.masks().forEach(watch::add);
    handover.trends().forEach(watch::add);
    boolean moved = handover.input().received() > input.received();
    input = handover.input();
    if (moved || heard == Session.NEVER) {
      heard = time.now();
      suspected = Session.NEVER;
      board.clear(NO_SIGNAL, input.received(), "samples are back");
    }
    double lag = (double) (time.now() - handover.appended()) / 1000;
    double limit = board.rules.get(Limit.LAG_SECONDS);
    if (moved && board.rules.live() && handover.appended() > 0 && lag > limit) {
      board.raise(
          BEHIND,
          input.received(),
          AlertBoard.say(
              "results are %.0f s behind the samples; the job is short of processors, or is catching up",
              lag));
    } else if (moved && lag < limit / 4) {
      board.clear(BEHIND, input.received(), "the job has caught up");
    }
  }

  void checkClock(Placement placement) {
    Subject subject = Subject.of(AlertKind.CLOCK_MISMATCH);
    placement
        .mismatch()
        .ifPresentOrElse(
            message -> board.raise(subject, input.received(), message),
            () ->
                board.clear(subject, input.received(), "stimuli are on the samples' clock again"));
  }

  void obey(Instruction instruction) {
    if (instruction instanceof Instruction.Acknowledge acknowledge) {
      board.acknowledge(acknowledge.alert(), input.received());
    } else if (instruction instanceof Instruction.Retake retake) {
      watch.retake(Math.max(retake.onset(), Math.floor(input.received())));
    }
  }

  /** Returns when to come again. */
  long advance(boolean marksHaveStopped, WallTime time) {
    if (marksHaveStopped && board.rules.live() && !input.ended()) {
      board.raise(
          NO_MARKS, input.received(), "the stimulus computer's progress marks have stopped");
    } else if (!marksHaveStopped) {
      board.clear(NO_MARKS, input.received(), "progress marks are coming again");
    }
    long due = watchSilence(time);
    if (log.hasNews() || watch.wanted() >= told + STATE_SECONDS) {
      tell(false);
    }
    return due;
  }

  private long watchSilence(WallTime time) {
    if (!board.rules.live()
        || input.ended()
        || heard == Session.NEVER
        || board.isActive(NO_SIGNAL)) {
      return Session.NEVER;
    }
    double seconds = Math.max(board.rules.get(Limit.SIGNAL_SECONDS), 3 * input.blockSeconds());
    long due = time.deadline(heard, Duration.ofMillis((long) (1000 * seconds)));
    if (time.now() < due) {
      return due;
    }
    suspected = Math.min(suspected, time.now());
    if (time.now() < time.deadline(suspected, SECOND_LOOK)) {
      return time.deadline(suspected, SECOND_LOOK);
    }
    board.raise(
        NO_SIGNAL, input.received(), AlertBoard.say("no samples have come for %.0f s", seconds));
    watch.expectGap(input.received());
    return Session.NEVER;
  }

  void finish(double end) {
    watch.finish(end);
    board.clear(
        Set.of(AlertKind.NO_SIGNAL, AlertKind.FALLING_BEHIND), end, "the recording has ended");
    tell(true);
  }

  private void tell(boolean ended) {
    told = watch.wanted();
    ObjectNode state = AlertRecords.of(watch.state());
    Arrays.stream(AlertKind.values())
        .filter(kind -> !board.rules.isOn(kind))
        .map(AlertKind::toString)
        .forEach(state.putArray("rules_off")::add);
    log.tell(state, ended);
  }

  void transfer(StateTransfer state) {
    log.transfer(state);
    watch.transfer(state);
    input =
        new Handover.Input(
            state.real(input.received()),
            state.real(input.blockSeconds()),
            state.flag(input.ended()));
    heard = state.integer(heard);
  }
}
