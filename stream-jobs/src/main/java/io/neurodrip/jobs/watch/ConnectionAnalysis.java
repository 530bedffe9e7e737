package io.neurodrip.jobs.watch;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.time.Duration;
import java.util.Set;
import org.apiguardian.api.API;

/**
 * Reports how a take's records arrive and are kept: silence, lag, stopped marks, a wrong clock and
 * failing checkpoints.
 */
@API(status = API.Status.INTERNAL)
public final class ConnectionAnalysis implements Analysis {
  private static final Subject NO_SIGNAL = Subject.of(AlertKind.NO_SIGNAL);
  private static final Subject BEHIND = Subject.of(AlertKind.FALLING_BEHIND);
  private static final Subject CLOCK = Subject.of(AlertKind.CLOCK_MISMATCH);
  private static final Subject CHECKPOINTS = Subject.of(AlertKind.CHECKPOINT_FAILED);
  private static final Subject NO_MARKS = new Subject(AlertKind.NO_STIMULI, -1, "", "marks");

  /** After a stall of the job itself, timers fire before the records that have waited. */
  private static final Duration SECOND_LOOK = Duration.ofMillis(300);

  private final SampleTake take;
  private final AlertBoard board;
  private boolean moved;

  /** When the samples last moved on. */
  private long heard = WallTime.NEVER;

  private long suspected = WallTime.NEVER;

  public ConnectionAnalysis(SampleTake take) {
    this.take = take;
    board = take.results.alerts;
  }

  @Override
  public void block(Block block) {
    moved = true;
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    double now = progress.received();
    if (moved || heard == WallTime.NEVER) {
      heard = time.now();
      suspected = WallTime.NEVER;
    }
    if (moved) {
      board.report(Observation.SAMPLES_BACK.of(NO_SIGNAL, now));
      watchLag(progress, time);
    }
    moved = false;
    if (progress.clockFault().isEmpty()) {
      board.report(Observation.CLOCK_AGREES.of(CLOCK, now));
    } else {
      board.report(Observation.AS_TOLD.of(CLOCK, now, progress.clockFault()));
    }
    if (!progress.marksStopped()) {
      board.report(Observation.MARKS_BACK.of(NO_MARKS, now));
    } else if (board.rules.live() && !progress.ended()) {
      board.report(Observation.MARKS_STOPPED.of(NO_MARKS, now));
    }
    if (!take.subtask.checkpoints().isFailing(time)) {
      board.report(Observation.CHECKPOINTS_SUCCEED.of(CHECKPOINTS, now));
    } else if (board.rules.live()) {
      board.report(Observation.CHECKPOINTS_FAIL.of(CHECKPOINTS, now));
    }
    if (progress.isFinal()) {
      board.clear(
          Set.of(AlertKind.NO_SIGNAL, AlertKind.FALLING_BEHIND, AlertKind.CHECKPOINT_FAILED),
          now,
          Observation.ENDED.say());
      return WallTime.NEVER;
    }
    return board.rules.live() && !progress.ended() && !board.isActive(NO_SIGNAL)
        ? watchSilence(progress, time)
        : WallTime.NEVER;
  }

  private void watchLag(Progress progress, WallTime time) {
    double lag = (double) (time.now() - progress.appended()) / 1000;
    double limit = board.switches.newestRules().get(Limit.LAG_SECONDS);
    if (board.rules.live() && progress.appended() > 0 && lag > limit) {
      board.report(Observation.BEHIND.of(BEHIND, progress.received(), lag));
    } else if (lag < limit / 4) {
      board.report(Observation.CAUGHT_UP.of(BEHIND, progress.received()));
    }
  }

  private long watchSilence(Progress progress, WallTime time) {
    double seconds =
        Math.max(
            board.switches.newestRules().get(Limit.SIGNAL_SECONDS), 3 * progress.blockSeconds());
    long due = time.deadline(heard, Duration.ofMillis((long) (1000 * seconds)));
    if (time.now() < due) {
      return due;
    }
    suspected = Math.min(suspected, time.now());
    if (time.now() < time.deadline(suspected, SECOND_LOOK)) {
      return time.deadline(suspected, SECOND_LOOK);
    }
    board.report(Observation.SILENT.of(NO_SIGNAL, progress.received(), seconds));
    return WallTime.NEVER;
  }

  @Override
  public void transfer(StateTransfer state) {
    heard = state.integer(heard);
  }
}
