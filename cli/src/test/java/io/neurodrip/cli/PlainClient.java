package io.neurodrip.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** A client that has nothing of ours: a Kafka library and JSON. */
final class PlainClient implements AutoCloseable {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final KafkaProducer<String, String> producer;
  private final KafkaConsumer<String, String> consumer;
  private final Map<List<String>, List<ObjectNode>> received = new HashMap<>();

  PlainClient(String kafka) {
    producer =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", kafka), new StringSerializer(), new StringSerializer());
    consumer =
        new KafkaConsumer<>(
            Map.of(
                "bootstrap.servers",
                kafka,
                "group.id",
                UUID.randomUUID().toString(),
                "auto.offset.reset",
                "earliest"),
            new StringDeserializer(),
            new StringDeserializer());
    consumer.subscribe(Pattern.compile("neurodrip\\.(?!samples|stimuli|control).*"));
  }

  void send(String topic, String recording, Object value) throws JsonProcessingException {
    var unused =
        producer.send(
            new ProducerRecord<>(
                "neurodrip." + topic,
                recording,
                value instanceof String text ? text : JSON.writeValueAsString(value)));
  }

  void flush() {
    producer.flush();
  }

  void start(String recording, Layout layout) throws JsonProcessingException {
    send(
        "samples",
        recording,
        Map.of(
            "type",
            "start",
            "sfreq",
            layout.sfreq(),
            "channels",
            layout.names().stream()
                .map(name -> Map.of("name", name, "type", "eeg", "unit", "uV"))
                .toList()));
  }

  void samples(String recording, Block block) throws JsonProcessingException {
    for (long first = block.first(); first < block.end(); first += 64) {
      send(
          "samples",
          recording,
          Map.of(
              "type",
              "block",
              "first",
              first,
              "data",
              LongStream.range(first, Math.min(block.end(), first + 64))
                  .mapToObj(t -> block.slice(t, t + 1).values())
                  .toList()));
    }
  }

  /** Reads until a topic has a matching record of a recording, and returns it. */
  ObjectNode await(String topic, String recording, Predicate<JsonNode> wanted) throws IOException {
    while (on(topic, recording).stream().noneMatch(wanted)) {
      for (ConsumerRecord<String, String> record : consumer.poll(Duration.ofMillis(200))) {
        on(record.topic().replace("neurodrip.", ""), record.key())
            .add((ObjectNode) JSON.readTree(record.value()));
      }
    }
    return on(topic, recording).stream().filter(wanted).findFirst().orElseThrow();
  }

  /** Reads all of a recording's results, and returns them without its name and their ids. */
  List<ObjectNode> awaitAll(String recording) throws IOException {
    JsonNode counts =
        await("status", recording, status -> status.path("state").asText().equals("finished"));
    List<ObjectNode> all = new ArrayList<>();
    for (String topic : List.of("activations", "masks", "intensities")) {
      if (counts.path(topic).asInt() > 0) {
        await(
            topic,
            recording,
            result -> result.path("id").asText().endsWith("/" + (counts.path(topic).asInt() - 1)));
      }
      on(topic, recording).stream()
          .distinct()
          .forEach(result -> all.add(result.deepCopy().remove(List.of("id", "recording"))));
    }
    return all;
  }

  List<ObjectNode> on(String topic, String recording) {
    return received.computeIfAbsent(List.of(topic, recording), key -> new ArrayList<>());
  }

  @Override
  public void close() {
    producer.close();
    consumer.close();
  }

  /** The values that a topic holds now. */
  static List<byte[]> raw(String kafka, String topic, String recording) {
    List<byte[]> values = new ArrayList<>();
    try (KafkaConsumer<String, byte[]> reader =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", kafka, "auto.offset.reset", "earliest"),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      reader.assign(
          reader.partitionsFor("neurodrip." + topic).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList());
      Map<TopicPartition, Long> ends = reader.endOffsets(reader.assignment());
      while (ends.entrySet().stream()
          .anyMatch(end -> reader.position(end.getKey()) < end.getValue())) {
        reader
            .poll(Duration.ofMillis(200))
            .forEach(
                record ->
                    values.addAll(
                        recording.equals(record.key()) ? List.of(record.value()) : List.of()));
      }
    }
    return values;
  }
}
