package io.neurodrip.cli.embedded;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Lets the job go before the embedded broker when the processors are full. A broker that is kept
 * waiting gets its records in larger batches, which halves its work; the job's work stays the same.
 *
 * <p>On Linux, Java ignores the priorities of threads, so {@code renice} sets them. Where there is
 * no such program, or no such system, all threads stay equal.
 */
@API(status = API.Status.INTERNAL)
public final class BrokerPriority {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerPriority.class);
  private static final Path THREADS = Path.of("/proc/self/task");

  /** How the names of the threads that take and answer requests begin. */
  private static final String PREFIX = "data-plane";

  /** A thread that is this much nicer than a busy one still gets a tenth of a processor. */
  private static final int NICER_BY = 10;

  /** The place of the niceness in a process's {@code stat}, among the fields after the name. */
  private static final int NICENESS_FIELD = 16;

  private BrokerPriority() {}

  /** Call it once the broker has started. */
  public static void lower() throws InterruptedException {
    try (Stream<Path> threads = Files.list(THREADS)) {
      List<String> command =
          new ArrayList<>(List.of("renice", Integer.toString(ownNiceness() + NICER_BY), "-p"));
      threads
          .filter(BrokerPriority::isTheBrokers)
          .forEach(thread -> command.add(thread.getFileName().toString()));
      new ProcessBuilder(command)
          .redirectErrorStream(true)
          .redirectOutput(ProcessBuilder.Redirect.DISCARD)
          .start()
          .waitFor();
    } catch (IOException e) {
      LOG.debug("the broker keeps its priority", e);
    }
  }

  private static int ownNiceness() throws IOException {
    String stat = Files.readString(THREADS.resolveSibling("stat"));
    return Integer.parseInt(
        stat.substring(stat.lastIndexOf(')') + 2).split(" ", -1)[NICENESS_FIELD]);
  }

  private static boolean isTheBrokers(Path thread) {
    try {
      return Files.readString(thread.resolve("comm")).startsWith(PREFIX);
    } catch (IOException e) {
      // It has ended since it was listed.
      return false;
    }
  }
}
