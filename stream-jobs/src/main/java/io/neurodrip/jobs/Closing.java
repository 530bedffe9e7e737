package io.neurodrip.jobs;

import io.neurodrip.core.state.StateTransfer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;

/**
 * Decides how far a take's input is complete, while its samples and stimuli race each other.
 *
 * <p>With progress marks, that is as far as both have come. Without them, or once they have
 * stopped, it is as far as the samples had come a grace period ago.
 */
final class Closing {
  private static final Duration GRACE = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** Samples that come within this many milliseconds share a grace period. */
  private static final long TOGETHER = 200;

  /** How far the samples had come at a wall time. */
  private record Wait(long since, double coded) {}

  /** How far the samples have been coded. */
  double coded;

  private boolean followsMarks;
  private double marked = Double.NEGATIVE_INFINITY;
  private double complete;

  /** With marks, at most the one wait for the next. */
  private final Deque<Wait> waits = new ArrayDeque<>();

  Closing(boolean promisesProgress) {
    followsMarks = promisesProgress;
  }

  void mark(double onset) {
    if (onset > marked) {
      marked = onset;
      followsMarks = true;
      waits.clear();
    }
  }

  /**
   * The time up to which windows may close.
   *
   * @param wanted the next time that matters; a wait begins once the samples have passed it
   */
  double complete(double wanted, WallTime time) {
    while (time.now() >= deadline(time)) {
      complete = Math.max(complete, followsMarks ? coded : waits.element().coded);
      waits.remove();
      followsMarks = false;
    }
    if (followsMarks) {
      complete = Math.max(complete, Math.min(coded, marked));
    }
    boolean passed = complete < wanted && coded >= wanted;
    if (followsMarks && !passed) {
      waits.clear();
    } else if (passed && (waits.isEmpty() || (!followsMarks && coded > waits.getLast().coded))) {
      boolean joins = !waits.isEmpty() && time.now() < waits.getLast().since + TOGETHER;
      waits.add(new Wait(joins ? waits.removeLast().since : time.now(), coded));
    }
    return complete;
  }

  double complete() {
    return complete;
  }

  boolean followsMarks() {
    return followsMarks;
  }

  /** Starts the wait afresh, as stimuli may be on their way behind a recording's end. */
  void waitAgain(WallTime time) {
    if (!followsMarks) {
      complete = Math.min(complete, Math.nextDown(coded));
      waits.clear();
      waits.add(new Wait(time.now(), coded));
    }
  }

  long deadline(WallTime time) {
    return waits.isEmpty()
        ? Session.NEVER
        : time.deadline(waits.element().since, followsMarks ? PATIENCE : GRACE);
  }

  void transfer(StateTransfer state) {
    coded = state.real(coded);
    followsMarks = state.flag(followsMarks);
    marked = state.real(marked);
    complete = state.real(complete);
    state.items(
        waits,
        () -> new Wait(0, 0),
        wait -> new Wait(state.integer(wait.since), state.real(wait.coded)));
  }
}
