package io.neurodrip.connectors.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.time.Duration;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/** Publishes one live recording: its start at once, then samples and stimuli. Not thread-safe. */
public final class RecordingPublisher implements AutoCloseable {
  public static final int MAX_ID_BYTES = 200;

  /** Half of what a broker takes by default. A larger block is sent in parts. */
  private static final int MAX_VALUES = 120_000;

  /** The start is repeated this often, in the recording's time, for a job that joins late. */
  private static final double RESTART_SECONDS = 5;

  private final KafkaAccess kafka;
  private final byte[] key;
  private final SampleMessage.Start start;
  private final KafkaProducer<byte[], byte[]> producer;
  private final AtomicReference<@Nullable Exception> failure = new AtomicReference<>();
  private long announced;

  /** If {@code promisesProgress}, windows wait for the marks that {@link #progress} sends. */
  public RecordingPublisher(
      KafkaAccess kafka, String recording, Layout layout, boolean promisesProgress) {
    this.kafka = kafka;
    key = keyOf(recording);
    start =
        new SampleMessage.Start(
            layout, promisesProgress, UUID.randomUUID().toString().substring(0, 8));
    kafka.createTopics();
    producer =
        new KafkaProducer<>(kafka.producer(), new ByteArraySerializer(), new ByteArraySerializer());
    send(Topic.SAMPLES, start.encode());
  }

  static byte[] keyOf(String recording) {
    byte[] key = recording.getBytes(UTF_8);
    if (key.length == 0 || key.length > MAX_ID_BYTES) {
      throw new BadInputException("--recording must be 1 to " + MAX_ID_BYTES + " bytes long");
    }
    return key;
  }

  public void samples(Block block) {
    if ((double) (block.first() - announced) >= RESTART_SECONDS * start.layout().sfreq()) {
      announced = block.first();
      send(Topic.SAMPLES, start.encode());
    }
    int most = MAX_VALUES / block.channels();
    for (long from = block.first(); from < block.end(); from += most) {
      send(
          Topic.SAMPLES,
          new SampleMessage.Samples(block.slice(from, Math.min(block.end(), from + most)))
              .encode());
    }
  }

  public void stimulus(Stimulus stimulus) {
    send(Topic.STIMULI, new StimulusMessage.AtOnset(stimulus, start.take()).encode());
  }

  /** Says that no stimulus before this onset will follow. */
  public void progress(double onset) {
    send(Topic.STIMULI, new StimulusMessage.Progress(onset, start.take()).encode());
  }

  /** Ends the recording, and returns once the broker has everything. */
  public void end() {
    send(Topic.SAMPLES, new SampleMessage.End().encode());
    producer.flush();
    checkDelivery();
  }

  private void send(Topic topic, byte[] value) {
    checkDelivery();
    var unused =
        producer.send(
            new ProducerRecord<>(kafka.name(topic), key, value),
            (metadata, e) -> failure.compareAndSet(null, e));
  }

  private void checkDelivery() {
    Exception cause = failure.get();
    if (cause != null) {
      throw new KafkaException(
          "Kafka at " + kafka + " did not take the recording: " + cause.getMessage(), cause);
    }
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
