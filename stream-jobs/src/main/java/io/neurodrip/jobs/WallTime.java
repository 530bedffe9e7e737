package io.neurodrip.jobs;

import java.time.Duration;

/**
 * The wall clock, in milliseconds.
 *
 * @param opened when the operator last started
 */
record WallTime(long now, long opened) {
  /** When a wait ends. It starts again with the job, as nothing could come while that was down. */
  long deadline(long since, Duration wait) {
    return Math.max(since, opened) + wait.toMillis();
  }
}
