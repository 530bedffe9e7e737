package io.neurodrip.cli.embedded;

import io.neurodrip.monitoring.text.Terminal;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import org.apache.kafka.common.utils.Exit;

/**
 * Says why the embedded broker ends the program. Kafka halts the JVM when it cannot write its log,
 * and tells only its own logger, which is off.
 */
final class BrokerExit {
  private BrokerExit() {}

  /** From now on, Kafka prints a reason before it ends the JVM. */
  static void explain(Path log) {
    AtomicBoolean said = new AtomicBoolean();
    Exit.setHaltProcedure(saying(log, said, Runtime.getRuntime()::halt));
    Exit.setExitProcedure(saying(log, said, Runtime.getRuntime()::exit));
  }

  private static Exit.Procedure saying(Path log, AtomicBoolean said, IntConsumer end) {
    return (status, message) -> {
      try {
        if (!said.getAndSet(true)) {
          System.err.println(
              "neurodrip: the embedded Kafka broker has stopped: " + Terminal.safe(reason(log)));
        }
      } finally {
        end.accept(status);
      }
    };
  }

  private static String reason(Path log) {
    String guess =
        "it may be unable to write to %s; check that disk and any quota on it, or see Kafka's own log with NEURODRIP_JAVA_OPTS=-Dorg.slf4j.simpleLogger.defaultLogLevel=warn";
    return DiskSpace.of(log).fullness().orElse(guess.formatted(log));
  }
}
