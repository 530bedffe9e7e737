package io.neurodrip.connectors.kafka;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Polls for results with a pause after each poll that showed no backlog. A fetch for every result
 * would cost the job its processors.
 */
@API(status = API.Status.INTERNAL)
public final class PacedPolls {
  private static final Duration WAIT = Duration.ofMillis(500);
  private static final Duration PAUSE = Duration.ofMillis(50);
  private static final int BACKLOG = 200;

  private PacedPolls() {}

  /** Hands on what one poll brings. */
  public static void next(ResultReader reader, Consumer<ResultReader.Result> each) {
    List<ResultReader.Result> results = reader.poll(WAIT);
    results.forEach(each);
    LockSupport.parkNanos(results.size() < BACKLOG ? PAUSE.toNanos() : 0);
  }
}
