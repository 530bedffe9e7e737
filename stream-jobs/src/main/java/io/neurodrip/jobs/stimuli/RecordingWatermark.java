package io.neurodrip.jobs.stimuli;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.sessions.WallTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apiguardian.api.API;

/**
 * Decides how far a take's input is complete, while its samples and stimuli race each other.
 *
 * <p>With progress marks, that is as far as both have come. Without them, or once they have
 * stopped, it is as far as the samples had come a grace period ago.
 */
@API(status = API.Status.INTERNAL)
public final class RecordingWatermark {
  private static final Duration GRACE = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /**
   * The job's sources start apart, by many seconds on a busy machine. So for this long after the
   * operator has started, marks have stopped only if one has come since.
   */
  private static final Duration SOURCES_START = Duration.ofSeconds(30);

  /** Samples that come within this many milliseconds share a grace period. */
  private static final long TOGETHER = 200;

  /** How far the samples had come at a wall time. */
  private record Wait(long since, double received) {}

  /** How far the samples have come. */
  public double received;

  private boolean followsMarks;

  /** Whether a mark has come since the operator started. It is not saved. */
  private boolean hasHeardMark;

  private double marked = Double.NEGATIVE_INFINITY;
  private double complete;

  /** With marks, at most the one wait for the next. */
  private final Deque<Wait> waits = new ArrayDeque<>();

  public RecordingWatermark(boolean promisesProgress) {
    followsMarks = promisesProgress;
  }

  public void mark(double onset) {
    hasHeardMark = true;
    if (onset > marked) {
      marked = onset;
      followsMarks = true;
      waits.clear();
    }
  }

  /** The time up to which samples and stimuli are complete. */
  public double advance(boolean ended, WallTime time) {
    // The second step begins the next wait, if the samples are already past it.
    step(ended, time);
    step(ended, time);
    return complete;
  }

  /** A wait begins once the samples have passed the next whole second, or have ended. */
  private void step(boolean ended, WallTime time) {
    double wanted = Math.min(Math.floor(complete) + 1, ended ? received : Double.POSITIVE_INFINITY);
    while (time.now() >= deadline(time)) {
      complete = Math.max(complete, followsMarks ? received : waits.element().received);
      waits.remove();
      followsMarks = false;
    }
    if (followsMarks) {
      complete = Math.max(complete, Math.min(received, marked));
    }
    boolean passed = complete < wanted && received >= wanted;
    if (followsMarks && !passed) {
      waits.clear();
    } else if (passed
        && (waits.isEmpty() || (!followsMarks && received > waits.getLast().received))) {
      boolean joins = !waits.isEmpty() && time.now() < waits.getLast().since + TOGETHER;
      waits.add(new Wait(joins ? waits.removeLast().since : time.now(), received));
    }
  }

  public boolean followsMarks() {
    return followsMarks;
  }

  /**
   * Starts the wait afresh, as stimuli may come behind a recording's end, and so many seconds late.
   */
  public void waitAgain(WallTime time, double lateness) {
    if (!followsMarks) {
      complete = Math.min(complete, Math.nextDown(received));
      waits.clear();
      waits.add(new Wait(time.now() + (long) (1000 * lateness), received));
    }
  }

  public long deadline(WallTime time) {
    if (waits.isEmpty()) {
      return WallTime.NEVER;
    }
    long due = time.deadline(waits.element().since, followsMarks ? PATIENCE : GRACE);
    return followsMarks && !hasHeardMark
        ? Math.max(due, time.opened() + SOURCES_START.toMillis())
        : due;
  }

  public void transfer(StateTransfer state) {
    received = state.real(received);
    followsMarks = state.flag(followsMarks);
    marked = state.real(marked);
    complete = state.real(complete);
    state.items(
        waits,
        () -> new Wait(0, 0),
        wait -> new Wait(state.integer(wait.since), state.real(wait.received)));
  }
}
