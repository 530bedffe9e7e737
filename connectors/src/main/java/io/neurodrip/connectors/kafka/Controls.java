package io.neurodrip.connectors.kafka;

import java.time.Duration;
import java.util.Objects;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends commands to the running job. Thread-safe. */
public final class Controls implements AutoCloseable {
  /** A command that arrives minutes later would surprise whoever gave it. */
  private static final String PATIENCE_MILLIS = "8000";

  private final KafkaAccess kafka;
  private final KafkaProducer<byte[], byte[]> producer;

  public Controls(KafkaAccess kafka) {
    this.kafka = kafka;
    Properties settings = kafka.producer();
    settings.put(ProducerConfig.MAX_BLOCK_MS_CONFIG, PATIENCE_MILLIS);
    settings.put(ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, PATIENCE_MILLIS);
    settings.put(ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, "6000");
    settings.put(ProducerConfig.LINGER_MS_CONFIG, "0");
    producer = new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Returns once the broker has the record. With no recording, it is meant for all. */
  public void send(@Nullable String recording, byte[] value) throws InterruptedException {
    byte[] key = recording == null ? null : RecordingPublisher.keyOf(recording);
    try {
      producer.send(new ProducerRecord<>(kafka.name(Topic.CONTROL), key, value)).get();
    } catch (ExecutionException e) {
      String cause = Objects.requireNonNullElse(e.getCause(), e).getMessage();
      throw new KafkaException("Kafka at " + kafka + " did not take the record: " + cause, e);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
