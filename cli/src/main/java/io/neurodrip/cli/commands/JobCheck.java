package io.neurodrip.cli.commands;

import io.neurodrip.cli.options.Console;
import io.neurodrip.connectors.kafka.Controls;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.monitoring.meters.Health;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.common.KafkaException;

/**
 * Tells a publisher's user if no job reads the topics, which a broker does not mind. It asks on a
 * thread of its own, so that no sample waits.
 */
final class JobCheck {
  private static final Duration PATIENCE = Duration.ofSeconds(5);
  private static final Duration POLL = Duration.ofMillis(100);

  private final Thread thread;
  private final long began = System.nanoTime();

  private JobCheck(Thread thread) {
    this.thread = thread;
  }

  /** The topics must exist. */
  static JobCheck begin(KafkaAccess kafka, Console console) {
    Thread thread = new Thread(() -> ask(kafka, console), "job check");
    thread.setDaemon(true);
    thread.start();
    return new JobCheck(thread);
  }

  private static void ask(KafkaAccess kafka, Console console) {
    try (ResultReader reader = new ResultReader(kafka, Set.of(Topic.METERS));
        Controls controls = new Controls(kafka)) {
      reader.skipToEnd();
      Health health = new Health();
      long sent = System.currentTimeMillis();
      controls.send(null, health.ping(sent));
      long until = System.nanoTime() + PATIENCE.toNanos();
      while (!health.jobIsUp(sent) && System.nanoTime() - until < 0) {
        reader.poll(POLL).forEach(health::add);
      }
      if (!health.jobIsUp(sent)) {
        console.notice(
            "no job has answered on the topics %s*, where the data waits for one; check --prefix, and that neurodrip serve is running"
                .formatted(kafka.prefix()));
      }
    } catch (KafkaException | InterruptedException e) {
      // A publisher need not be allowed on these topics, and tells of an outage itself.
    }
  }

  /** Gives a short replay the time to hear the outcome. */
  void await() throws InterruptedException {
    TimeUnit.NANOSECONDS.timedJoin(thread, began + 2 * PATIENCE.toNanos() - System.nanoTime());
  }
}
