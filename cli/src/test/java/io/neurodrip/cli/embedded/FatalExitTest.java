package io.neurodrip.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.concurrent.Semaphore;
import org.apache.flink.util.FatalExitExceptionHandler;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.slf4j.LoggerFactory;

class FatalExitTest {
  @Test
  @Timeout(20)
  void onlyFlinksFatalLineEndsTheProgram() throws InterruptedException {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    Semaphore exits = new Semaphore(0);
    PrintStream original = System.err;
    System.setErr(new FatalExit(new PrintStream(log, true, UTF_8), exits::release));
    try {
      LoggerFactory.getLogger(FatalExit.class).error("FATAL: a label that a user has sent");
      LoggerFactory.getLogger(FatalExitExceptionHandler.class)
          .error("FATAL: Thread 'main' has failed");
    } finally {
      System.setErr(original);
    }

    exits.acquire();
    assertThat(exits.availablePermits()).isZero();
    assertThat(log.toString(UTF_8)).contains("a label", "has failed");
  }
}
