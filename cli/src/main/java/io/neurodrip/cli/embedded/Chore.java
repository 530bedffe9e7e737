package io.neurodrip.cli.embedded;

import java.time.Duration;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Repeats some work on a thread of its own until it is closed. A round that fails is logged. */
@API(status = API.Status.INTERNAL)
public final class Chore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Chore.class);

  private final ScheduledExecutorService thread;

  /** The first round begins after one pause, and the name is the thread's. */
  public Chore(String name, Duration pause, Runnable work) {
    thread = Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, name));
    Runnable round =
        () -> {
          try {
            work.run();
          } catch (RuntimeException e) {
            LOG.warn("{} failed: {}", name, e.toString());
          }
        };
    var unused =
        thread.scheduleWithFixedDelay(
            round, pause.toMillis(), pause.toMillis(), TimeUnit.MILLISECONDS);
  }

  /** Lets a round finish, as an interrupt would close the files that it is using. */
  @Override
  public void close() {
    thread.shutdown();
    try {
      var unused = thread.awaitTermination(1, TimeUnit.MINUTES);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
