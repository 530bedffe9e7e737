package io.neurodrip.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import java.util.regex.Pattern;
import org.apache.flink.util.FatalExitExceptionHandler;
import org.jspecify.annotations.Nullable;

/**
 * Ends the program after a fatal error of Flink's, as Flink means to. It first removes the security
 * manager, which throws from Java 24 on, so the program would hang with a part of it dead. Its log
 * is the only sign of that.
 */
final class FatalExit extends PrintStream {
  private static final int STATUS = -17;
  private static final Duration FOR_THE_TRACE = Duration.ofSeconds(1);

  private final Runnable exit;

  FatalExit(PrintStream log, Runnable exit) {
    super(log, true, UTF_8);
    this.exit = exit;
  }

  static synchronized void install() {
    if (Runtime.version().feature() >= 24 && !(System.err instanceof FatalExit)) {
      System.setErr(
          new FatalExit(
              System.err,
              () -> {
                LockSupport.parkNanos(FOR_THE_TRACE.toNanos());
                System.exit(STATUS);
              }));
    }
  }

  @Override
  public void println(@Nullable String line) {
    super.println(line);
    if (line != null
        && line.matches(
            "(?s)\\S* \\[.*] ERROR "
                + Pattern.quote(FatalExitExceptionHandler.class.getName())
                + " - FATAL.*")) {
      new Thread(exit, "neurodrip-exit").start();
    }
  }
}
