package io.neurodrip.connectors.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Knows since when the broker has been answering. While it is away, nothing can come, and so no
 * wait for a stimulus or a sample may run out. The operators of one JVM share a pulse.
 *
 * <p>Only a broker that says nothing at all is away. If the probe fails for another reason, such as
 * a missing permission, waits run as usual, so that {@code no-signal} is not held back.
 */
@API(status = API.Status.INTERNAL)
public final class BrokerPulse {
  private static final Logger LOG = LoggerFactory.getLogger(BrokerPulse.class);
  private static final Duration PERIOD = Duration.ofMillis(400);
  private static final Duration PATIENCE = Duration.ofSeconds(10);
  private static final long MISSED_MILLIS = 2000;

  /** After an outage, publishers and sources need this long to connect again. */
  private static final long RECOVERY_MILLIS = 2000;

  private static final Map<KafkaAccess, BrokerPulse> SHARED = new HashMap<>();

  private final KafkaAccess kafka;
  private final Thread thread = new Thread(this::beat, "neurodrip-pulse");
  private int users;
  private volatile long answered;
  private volatile long steady;
  private volatile boolean probeFails;

  private BrokerPulse(KafkaAccess kafka) {
    this.kafka = kafka;
  }

  public static BrokerPulse acquire(KafkaAccess kafka) {
    synchronized (SHARED) {
      BrokerPulse pulse = SHARED.computeIfAbsent(kafka, BrokerPulse::new);
      if (pulse.users++ == 0) {
        pulse.thread.setDaemon(true);
        pulse.thread.start();
      }
      return pulse;
    }
  }

  public void release() {
    synchronized (SHARED) {
      if (--users == 0) {
        SHARED.remove(kafka);
        thread.interrupt();
      }
    }
  }

  /** The time from which waits count. */
  public long steadySince(long now) {
    return isAway(now) ? now : steady;
  }

  private boolean isAway(long now) {
    return !probeFails && now - answered > MISSED_MILLIS;
  }

  private void beat() {
    while (!Thread.currentThread().isInterrupted()) {
      try (KafkaConsumer<byte[], byte[]> consumer = KafkaAccess.openConsumer(kafka.consumer())) {
        while (!Thread.currentThread().isInterrupted()) {
          probe(consumer);
          LockSupport.parkNanos(PERIOD.toNanos());
        }
      } catch (TimeoutException e) {
        probeFails = false;
      } catch (RuntimeException e) {
        note(Thread.currentThread().isInterrupted() ? null : e);
        LockSupport.parkNanos(PERIOD.toNanos());
      }
    }
  }

  private void probe(KafkaConsumer<byte[], byte[]> consumer) {
    try {
      consumer.endOffsets(List.of(new TopicPartition(kafka.name(Topic.STIMULI), 0)), PATIENCE);
      note(null);
    } catch (TimeoutException e) {
      // This times out too if the broker is away.
      consumer.listTopics(Duration.ofMillis(MISSED_MILLIS));
      note(e);
    }
  }

  private void note(@Nullable RuntimeException failure) {
    long now = System.currentTimeMillis();
    if (failure != null && !probeFails) {
      LOG.warn("cannot tell when Kafka at {} is away: {}", kafka, failure.toString());
    }
    steady = isAway(now) ? now + RECOVERY_MILLIS : steady;
    answered = now;
    probeFails = failure != null;
  }
}
