package io.neurodrip.jobs;

import io.neurodrip.core.state.StateTransfer;
import java.time.Duration;

/**
 * Decides how far a take's input is complete, while its samples and stimuli race each other.
 *
 * <p>With progress marks, that is as far as both have come. Without them, or once they have
 * stopped, it is as far as the samples had come a grace period ago.
 */
final class Closing {
  private static final Duration GRACE = Duration.ofSeconds(1);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  /** How far the samples have been coded. */
  double coded;

  private boolean followsMarks;
  private double marked = Double.NEGATIVE_INFINITY;

  /** When the present wait began, and how far the samples had come by then. */
  private long waitingSince = Session.NEVER;

  private double awaited;
  private double complete;

  Closing(boolean promisesProgress) {
    followsMarks = promisesProgress;
  }

  void mark(double onset, WallTime time) {
    if (onset > marked) {
      marked = onset;
      followsMarks = true;
      waitingSince = waitingSince == Session.NEVER ? Session.NEVER : time.now();
    }
  }

  /**
   * The time up to which windows may close.
   *
   * @param wanted the end of the next window; a wait begins once the samples have passed it
   */
  double complete(double wanted, WallTime time) {
    if (time.now() >= deadline(time)) {
      complete = Math.max(complete, followsMarks ? coded : awaited);
      followsMarks = false;
      waitingSince = Session.NEVER;
    }
    if (followsMarks) {
      complete = Math.max(complete, Math.min(coded, marked));
    }
    if (complete >= wanted && followsMarks) {
      waitingSince = Session.NEVER;
    } else if (complete < wanted && coded >= wanted && waitingSince == Session.NEVER) {
      waitingSince = time.now();
      awaited = coded;
    }
    return complete;
  }

  /** Starts the wait afresh, as stimuli may be on their way behind a recording's end. */
  void waitAgain(WallTime time) {
    if (!followsMarks) {
      complete = Math.min(complete, Math.nextDown(coded));
      waitingSince = time.now();
      awaited = coded;
    }
  }

  long deadline(WallTime time) {
    return waitingSince == Session.NEVER
        ? Session.NEVER
        : time.deadline(waitingSince, followsMarks ? PATIENCE : GRACE);
  }

  void transfer(StateTransfer state) {
    coded = state.real(coded);
    followsMarks = state.flag(followsMarks);
    marked = state.real(marked);
    waitingSince = state.integer(waitingSince);
    awaited = state.real(awaited);
    complete = state.real(complete);
  }
}
