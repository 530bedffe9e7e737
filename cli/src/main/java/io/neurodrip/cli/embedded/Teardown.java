package io.neurodrip.cli.embedded;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Supplier;
import org.apache.flink.util.FileUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Closes things in reverse order, at the end of a command or on Ctrl-C, whichever comes first. */
public final class Teardown implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Teardown.class);

  private static volatile boolean stopping;

  private final Deque<AutoCloseable> open = new ArrayDeque<>();
  private final Thread hook =
      new Thread(
          () -> {
            stopping = true;
            Thread.setDefaultUncaughtExceptionHandler(
                (thread, e) -> LOG.debug("while stopping", e));
            closeAll();
          },
          "teardown");
  private volatile boolean begun;

  public Teardown() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Starts something. Ctrl-C waits for that, so that nothing is left half started. */
  public synchronized <T extends AutoCloseable> T start(Supplier<T> starter) {
    if (begun) {
      throw new ServiceException("stopped");
    }
    T started = starter.get();
    open.push(started);
    return started;
  }

  /** A new folder that is deleted with all that it holds. */
  public synchronized Path scratchFolder() {
    try {
      Path folder = Files.createTempDirectory("neurodrip-");
      open.push(() -> FileUtils.deleteDirectory(folder.toFile()));
      return folder;
    } catch (IOException e) {
      throw new UncheckedIOException("cannot make a temporary folder: " + e.getMessage(), e);
    }
  }

  /** Whether the user has stopped the program, after which any part of it may fail. */
  public static boolean isStopping() {
    return stopping;
  }

  /** Whether things are being closed, so that their failing is no news. */
  public boolean hasBegun() {
    return begun;
  }

  private synchronized void closeAll() {
    begun = true;
    while (!open.isEmpty()) {
      try {
        open.pop().close();
      } catch (Exception e) {
        LOG.warn("could not stop cleanly", e);
      }
    }
  }

  @Override
  public void close() {
    closeAll();
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException e) {
      LOG.debug("the JVM is already stopping", e);
    }
  }
}
