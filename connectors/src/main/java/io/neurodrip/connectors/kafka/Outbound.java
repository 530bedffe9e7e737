package io.neurodrip.connectors.kafka;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends one recording's records through a bounded buffer, and knows which of them the broker has
 * not yet taken.
 */
final class Outbound implements AutoCloseable {
  /** What the client spends on a record beyond its value. */
  private static final int OVERHEAD = 200;

  private static final Duration AWAY = Duration.ofSeconds(3);

  /** Starts, ends and stimuli have this much room of their own. */
  static final long RESERVE = 8 << 20;

  private final KafkaAccess kafka;
  private final byte[] key;
  private final RecordingPublisher.Outage outage;
  private final KafkaProducer<byte[], byte[]> producer;
  private long held;
  private long heard = System.nanoTime();
  private boolean away;
  private @Nullable Exception failure;

  Outbound(KafkaAccess kafka, byte[] key, RecordingPublisher.Outage outage) {
    this.kafka = kafka;
    this.key = key;
    this.outage = outage;
    Properties settings = kafka.producer();
    // Batches are not always full, and the client must never be the one to block or give up.
    settings.put(
        ProducerConfig.BUFFER_MEMORY_CONFIG, Long.toString(3 * (outage.bufferBytes() + RESERVE)));
    settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.toString(Integer.MAX_VALUE));
    settings.put(
        ProducerConfig.METADATA_MAX_IDLE_CONFIG, Long.toString(Duration.ofDays(365).toMillis()));
    settings.put(CommonClientConfigs.METADATA_RECOVERY_STRATEGY_CONFIG, "none");
    producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
    List.of(Topic.SAMPLES, Topic.STIMULI)
        .forEach(topic -> producer.partitionsFor(kafka.name(topic)));
  }

  /** An empty buffer takes a record of any size. */
  synchronized boolean hasRoom(long bytes, long extra) {
    check();
    return held == 0 || held + bytes <= outage.bufferBytes() + extra;
  }

  /** Returns false if the broker has been silent for too long. */
  synchronized boolean await(BooleanSupplier done) {
    while (!done.getAsBoolean()) {
      check();
      if (System.nanoTime() - heard > outage.patience().toNanos()) {
        return false;
      }
      try {
        wait(100);
      } catch (InterruptedException e) {
        throw new InterruptException(e);
      }
    }
    check();
    return true;
  }

  synchronized boolean isEmpty() {
    return held == 0;
  }

  private void check() {
    if (failure instanceof AuthorizationException) {
      throw Refusals.explain(kafka, failure);
    } else if (failure != null) {
      throw new KafkaException(
          "Kafka at " + kafka + " did not take the recording: " + kafka.redacted(failure), failure);
    }
    boolean silent = held > 0 && System.nanoTime() - heard > AWAY.toNanos();
    if (silent != away) {
      away = silent;
      String news = silent ? "does not answer; the recording is being buffered" : "answers again";
      outage.notices().accept("Kafka at " + kafka + " " + news);
    }
  }

  /** {@code taken} runs on another thread, once the broker has the record. */
  void send(Topic topic, byte[] value, Runnable taken) {
    int size = value.length + OVERHEAD;
    synchronized (this) {
      heard = held == 0 ? System.nanoTime() : heard;
      held += size;
    }
    var unused =
        producer.send(
            new ProducerRecord<>(kafka.name(topic), key, value),
            (metadata, e) -> {
              if (e == null) {
                taken.run();
              }
              synchronized (this) {
                failure = failure != null ? failure : e;
                held -= size;
                heard = System.nanoTime();
                notifyAll();
              }
            });
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
