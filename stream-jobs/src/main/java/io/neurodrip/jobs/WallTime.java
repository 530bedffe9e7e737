package io.neurodrip.jobs;

import java.time.Duration;

/**
 * The wall clock, in milliseconds.
 *
 * @param opened when the operator last started
 * @param steady since when both it and the broker have been running
 */
record WallTime(long now, long opened, long steady) {
  /** When a wait ends. It starts again after an outage, as nothing could come during that. */
  long deadline(long since, Duration wait) {
    return Math.max(since, steady) + wait.toMillis();
  }
}
