package io.neurodrip.jobs.kafka;

import org.apiguardian.api.API;

/**
 * How long records wait for company. Every request to the broker, and every record between two
 * tasks, costs more than coding a block does. So with many recordings they go in batches, and with
 * a few they go at once.
 */
@API(status = API.Status.INTERNAL)
public final class Pacing {
  private static final int FEW = 4;

  private Pacing() {}

  /** In milliseconds, for a subtask with so many recordings. */
  public static long millis(long recordings) {
    return recordings <= FEW ? 0 : Math.min(15, recordings);
  }
}
