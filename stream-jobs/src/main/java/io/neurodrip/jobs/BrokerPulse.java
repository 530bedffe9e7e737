package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * Knows since when the broker has been answering. While it is away, nothing can come, and so no
 * wait for a stimulus or a sample may run out. The operators of one JVM share a pulse.
 */
final class BrokerPulse {
  private static final Duration PERIOD = Duration.ofMillis(400);
  private static final long MISSED_MILLIS = 2000;

  /** After an outage, publishers and sources need this long to connect again. */
  private static final long RECOVERY_MILLIS = 2000;

  private static final Map<KafkaAccess, BrokerPulse> SHARED = new HashMap<>();

  private final KafkaAccess kafka;
  private final Thread thread = new Thread(this::beat, "neurodrip-pulse");
  private int users;
  private volatile long answered;
  private volatile long steady;

  private BrokerPulse(KafkaAccess kafka) {
    this.kafka = kafka;
  }

  static BrokerPulse acquire(KafkaAccess kafka) {
    synchronized (SHARED) {
      BrokerPulse pulse = SHARED.computeIfAbsent(kafka, BrokerPulse::new);
      if (pulse.users++ == 0) {
        pulse.thread.setDaemon(true);
        pulse.thread.start();
      }
      return pulse;
    }
  }

  void release() {
    synchronized (SHARED) {
      if (--users == 0) {
        SHARED.remove(kafka);
        thread.interrupt();
      }
    }
  }

  /** The time from which waits count. */
  long steadySince(long now) {
    return now - answered > MISSED_MILLIS ? now : steady;
  }

  private void beat() {
    List<TopicPartition> stimuli = List.of(new TopicPartition(kafka.name(Topic.STIMULI), 0));
    while (!Thread.currentThread().isInterrupted()) {
      try (KafkaConsumer<byte[], byte[]> consumer =
          new KafkaConsumer<>(
              kafka.consumer(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
        while (!Thread.currentThread().isInterrupted()) {
          consumer.endOffsets(stimuli, Duration.ofSeconds(10));
          long now = System.currentTimeMillis();
          steady = now - answered > MISSED_MILLIS ? now + RECOVERY_MILLIS : steady;
          answered = now;
          LockSupport.parkNanos(PERIOD.toNanos());
        }
      } catch (KafkaException e) {
        LockSupport.parkNanos(PERIOD.toNanos());
      }
    }
  }
}
