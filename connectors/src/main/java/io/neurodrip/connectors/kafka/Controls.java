package io.neurodrip.connectors.kafka;

import java.util.Objects;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Sends commands to the running job. */
public final class Controls {
  private Controls() {}

  /** Returns once the broker has the record. With no recording, it is meant for all. */
  public static void send(KafkaAccess kafka, @Nullable String recording, byte[] value)
      throws InterruptedException {
    byte[] key = recording == null ? null : RecordingPublisher.keyOf(recording);
    try (KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            kafka.producer(), new ByteArraySerializer(), new ByteArraySerializer())) {
      producer.send(new ProducerRecord<>(kafka.name(Topic.CONTROL), key, value)).get();
    } catch (ExecutionException e) {
      throw new KafkaException(
          "Kafka at "
              + kafka
              + " did not take the record: "
              + Objects.requireNonNullElse(e.getCause(), e).getMessage(),
          e);
    }
  }
}
