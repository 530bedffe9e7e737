package io.neurodrip.cli.commands;

import io.neurodrip.jobs.analysis.SlowWork;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Publishes a recording on a thread of its own, until it ends or is closed. */
final class Playback implements AutoCloseable {
  interface Player {
    void play() throws InterruptedException;
  }

  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final Future<Boolean> played;

  Playback(Player player) {
    played =
        thread.submit(
            () -> {
              player.play();
              return true;
            });
  }

  /** Throws what the player threw. */
  void check() {
    if (played.isDone() && !thread.isShutdown()) {
      SlowWork.result(played);
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  /** Sleeps until some seconds after a reading of {@link System#nanoTime}. */
  static void waitUntil(long began, double seconds) throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep(began + (long) (1e9 * seconds) - System.nanoTime());
    if (Thread.interrupted()) {
      throw new InterruptedException();
    }
  }
}
