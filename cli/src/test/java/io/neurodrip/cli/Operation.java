package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * A simulated recording with an artifact and a lost response, played in parts, and what the job
 * makes of it.
 */
final class Operation implements AutoCloseable {
  static final int SECONDS = 300;
  static final List<String> TOPICS =
      List.of("activations", "masks", "intensities", "alerts", "responses", "trends");

  private final Simulation simulation =
      new Simulation(
          Scenario.ordinary(3, 128, SECONDS)
              .withChanges(
                  List.of(
                      new Scenario.Change(170, "tone", 0, 0),
                      new Scenario.Change(240, "tone", 1, 0))));
  private final Deque<Stimulus> coming = new ArrayDeque<>(simulation.truth().stimuli());
  private final KafkaAccess kafka;
  private final String id;
  private final String take;
  private final KafkaProducer<String, byte[]> producer;
  private int now;

  /** What happens to each block before it is sent. */
  Consumer<Block> faults = block -> {};

  Operation(KafkaAccess kafka, String id) {
    this(kafka, id, UUID.randomUUID().toString());
  }

  /** A fixed take gives the same records at the same offsets every time. */
  Operation(KafkaAccess kafka, String id, String take) {
    this(kafka, id, take, "");
  }

  Operation(KafkaAccess kafka, String id, String take, String began) {

    this.kafka = kafka;
    this.id = id;
    this.take = take;
    kafka.createTopics();
    Properties settings = kafka.producer();
    settings.putAll(Map.of("metadata.recovery.strategy", "none", "delivery.timeout.ms", "600000"));
    producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    send(Topic.SAMPLES, new SampleMessage.Start(simulation.layout(), true, take, began).encode());
  }

  private void send(Topic topic, byte[] value) {
    var unused = producer.send(new ProducerRecord<>(kafka.name(topic), id, value));
  }

  /** Sends the recording up to a time, with a pause after each second of it. */
  void playUntil(int end, long pauseMillis) throws InterruptedException {
    for (; now < end; now++) {
      while (!coming.isEmpty() && coming.element().onset() < now + 1) {
        send(Topic.STIMULI, new StimulusMessage.AtOnset(coming.remove(), take).encode());
      }
      send(Topic.STIMULI, new StimulusMessage.Progress(now + 1, take).encode());
      Block block = simulation.read(128);
      faults.accept(block);
      send(Topic.SAMPLES, new SampleMessage.Samples(block).encode());
      Thread.sleep(pauseMillis);
    }
  }

  /** Lets the recording go on up to a time, and sends nothing of it. */
  void skipUntil(int end) {
    simulation.read(128 * (end - now));
    coming.removeIf(stimulus -> stimulus.onset() < end);
    now = end;
  }

  void flush() {
    producer.flush();
  }

  void finish() throws InterruptedException {
    playUntil(SECONDS, 0);
    send(Topic.SAMPLES, new SampleMessage.End().encode());
    flush();
  }

  static List<JsonNode> undisturbed(KafkaAccess kafka) throws InterruptedException {
    try (Operation operation = new Operation(kafka, "undisturbed")) {
      operation.finish();
    }
    List<JsonNode> results = results(kafka, "undisturbed", false);
    assertThat(results)
        .anyMatch(result -> result.path("kind").asText().equals("response-lost"))
        .anyMatch(result -> result.has("reason"));
    return results;
  }

  /**
   * Waits for the end, and returns the results without their names, and without technical alerts.
   * Repeats must be equal, or else absent.
   */
  static List<JsonNode> results(KafkaAccess kafka, String id, boolean exactlyOnce) {
    Map<String, Map<String, ObjectNode>> seen = new TreeMap<>();
    Function<String, Map<String, ObjectNode>> on =
        topic -> seen.computeIfAbsent(topic, key -> new LinkedHashMap<>());
    JsonNode[] ofEpochs = {Json.object().path("counts")};
    Properties settings = kafka.consumer();
    try (KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(settings, new StringDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          Stream.concat(TOPICS.stream(), Stream.of("status", "watch"))
              .map(topic -> new TopicPartition(kafka.prefix() + topic, 0))
              .toList());
      consumer.seekToBeginning(List.of());
      while (on.apply("status").values().stream()
          .noneMatch(
              status ->
                  status.has("duration")
                      && TOPICS.stream()
                          .allMatch(
                              topic ->
                                  on.apply(topic).size()
                                      >= status.path(topic).asInt()
                                          + ofEpochs[0]
                                              .path(topic)
                                              .asInt(
                                                  ofEpochs[0].isMissingNode()
                                                      ? Integer.MAX_VALUE / 2
                                                      : 0)))) {
        for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofMillis(200))) {
          ObjectNode json = Json.parse(record.value());
          String topic = record.topic().substring(kafka.prefix().length());
          if (topic.equals("watch")) {
            ofEpochs[0] =
                id.equals(record.key()) && json.has("counts") ? json.path("counts") : ofEpochs[0];
            continue;
          }
          ObjectNode before =
              id.equals(record.key()) ? on.apply(topic).put(json.path("id").asText(), json) : null;
          assertThat(
                  before == null
                      || (!exactlyOnce && (before.equals(json) || topic.equals("status"))))
              .as("%s was repeated as %s", before, json)
              .isTrue();
        }
      }
    }
    return TOPICS.stream()
        // Two operators raise alerts, so those come in no fixed order.
        .flatMap(
            topic ->
                on.apply(topic).values().stream()
                    .sorted(
                        Comparator.comparing(
                            json -> topic.equals("alerts") ? json.path("id").asText() : "")))
        .filter(json -> !json.path("class").asText().equals("technical"))
        .<JsonNode>map(json -> json.remove(List.of("id", "recording")))
        .toList();
  }

  @Override
  public void close() {
    producer.close(Duration.ofSeconds(2));
  }
}
