package io.neurodrip.jobs.internal.windows;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.analysis.WindowInput;
import io.neurodrip.jobs.internal.sessions.WallTime;
import java.time.Duration;
import java.util.Set;

/**
 * Raises the alerts of how a take's records arrive and are kept: silence, lag, stopped marks, a
 * wrong clock and failing checkpoints.
 */
public final class ConnectionAnalysis implements Analysis {
  static final Subject NO_SIGNAL = Subject.of(AlertKind.NO_SIGNAL);
  private static final Subject BEHIND = Subject.of(AlertKind.FALLING_BEHIND);
  private static final Subject CLOCK = Subject.of(AlertKind.CLOCK_MISMATCH);
  private static final Subject CHECKPOINTS = Subject.of(AlertKind.CHECKPOINT_FAILED);
  private static final Subject NO_MARKS = new Subject(AlertKind.NO_STIMULI, -1, "", "marks");

  /** After a stall of the job itself, timers fire before the records that have waited. */
  private static final Duration SECOND_LOOK = Duration.ofMillis(300);

  private final WindowsTake take;
  private final AlertBoard board;
  private boolean moved;

  /** When the samples last moved on. */
  private long heard = WallTime.NEVER;

  private long suspected = WallTime.NEVER;

  public ConnectionAnalysis(WindowsTake take) {
    this.take = take;
    board = take.results.alerts;
  }

  @Override
  public void findings(WindowInput input) {
    moved = input.progress.received() > take.progress.received();
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    double now = progress.received();
    if (moved || heard == WallTime.NEVER) {
      heard = time.now();
      suspected = WallTime.NEVER;
      board.clear(NO_SIGNAL, now, "samples are back");
    }
    double lag = (double) (time.now() - progress.appended()) / 1000;
    double limit = board.rules.get(Limit.LAG_SECONDS);
    if (moved
        && board.rules.live()
        && progress.appended() > 0
        && lag > limit
        && !board.isActive(BEHIND)) {
      board.raise(
          BEHIND,
          now,
          AlertBoard.say(
              "results are %.0f s behind the samples; the job is short of processors, or is catching up",
              lag));
    } else if (moved && lag < limit / 4) {
      board.clear(BEHIND, now, "the job has caught up");
    }
    moved = false;
    if (progress.clockFault().isEmpty()) {
      board.clear(CLOCK, now, "stimuli are on the samples' clock again");
    } else {
      board.raise(CLOCK, now, progress.clockFault());
    }
    if (!progress.marksStopped()) {
      board.clear(NO_MARKS, now, "progress marks are coming again");
    } else if (board.rules.live() && !progress.ended()) {
      board.raise(NO_MARKS, now, "the stimulus computer's progress marks have stopped");
    }
    if (!take.checkpoints.isFailing(time)) {
      board.clear(CHECKPOINTS, now, "checkpoints succeed again");
    } else if (board.rules.live()) {
      board.raise(
          CHECKPOINTS,
          now,
          "checkpoints are failing, so a crash would cost a long catch-up; check that their folder can be written and has room");
    }
    if (progress.isFinal()) {
      board.clear(
          Set.of(AlertKind.NO_SIGNAL, AlertKind.FALLING_BEHIND, AlertKind.CHECKPOINT_FAILED),
          take.coded,
          "the recording has ended");
      return WallTime.NEVER;
    }
    return board.rules.live() && !progress.ended() && !board.isActive(NO_SIGNAL)
        ? watchSilence(progress, time)
        : WallTime.NEVER;
  }

  private long watchSilence(Progress progress, WallTime time) {
    double seconds = Math.max(board.rules.get(Limit.SIGNAL_SECONDS), 3 * progress.blockSeconds());
    long due = time.deadline(heard, Duration.ofMillis((long) (1000 * seconds)));
    if (time.now() < due) {
      return due;
    }
    suspected = Math.min(suspected, time.now());
    if (time.now() < time.deadline(suspected, SECOND_LOOK)) {
      return time.deadline(suspected, SECOND_LOOK);
    }
    board.raise(
        NO_SIGNAL, progress.received(), AlertBoard.say("no samples have come for %.0f s", seconds));
    return WallTime.NEVER;
  }

  @Override
  public void transfer(StateTransfer state) {
    heard = state.integer(heard);
  }
}
