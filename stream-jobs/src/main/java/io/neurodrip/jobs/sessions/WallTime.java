package io.neurodrip.jobs.sessions;

import java.time.Duration;
import org.apiguardian.api.API;

/**
 * The wall clock, in milliseconds.
 *
 * @param opened when the operator last started
 * @param steady since when both it and the broker have been running
 */
@API(status = API.Status.INTERNAL)
public record WallTime(long now, long opened, long steady) {
  /** A deadline that never comes. */
  public static final long NEVER = Long.MAX_VALUE;

  /** When a wait ends. It starts again after an outage, as nothing could come during that. */
  public long deadline(long since, Duration wait) {
    return Math.max(since, steady) + wait.toMillis();
  }
}
