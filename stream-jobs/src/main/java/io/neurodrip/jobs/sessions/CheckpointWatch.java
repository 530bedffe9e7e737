package io.neurodrip.jobs.sessions;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import java.time.Duration;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Follows how the job's checkpoints end, as one subtask hears of them. It never hears of one that
 * fails before it is triggered, so a long time with no success counts as failing too.
 */
@API(status = API.Status.INTERNAL)
public final class CheckpointWatch {
  /** One alone may have met a restart or a savepoint. */
  private static final int FAILURES = 2;

  private static final int INTERVALS = 3;
  private static final Duration SLACK = Duration.ofSeconds(30);

  private final @Nullable Duration interval;
  private long succeeded;
  private long failed;
  private int inARow;

  /** {@code interval} is null if no checkpoints are taken. */
  CheckpointWatch(@Nullable Duration interval) {
    this.interval = interval;
  }

  /** How much longer than it needs a checkpoint may take: a tenth of the time between two. */
  Duration leeway() {
    return interval == null ? Duration.ZERO : interval.dividedBy(10);
  }

  void completed(long now) {
    succeeded = now;
    inARow = 0;
  }

  void aborted() {
    failed++;
    inARow++;
  }

  public boolean isFailing(WallTime time) {
    return interval != null
        && (inARow >= FAILURES
            || time.now() > time.deadline(succeeded, interval.multipliedBy(INTERVALS).plus(SLACK)));
  }

  /** Since the last success, or else since the subtask started. */
  public double ageSeconds(WallTime time) {
    return (double) (time.now() - Math.max(succeeded, time.opened())) / 1000;
  }

  /** For the answer to a ping. */
  public ObjectNode toJson(WallTime time) {
    return Json.object()
        .put("failing", isFailing(time))
        .put("failed", failed)
        .put("age", interval == null ? null : ageSeconds(time));
  }
}
