package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/**
 * The publications that the {@code control} topic held, beyond the restored state, when a task
 * started. The sources race each other after a restart, and a dictionary that lost would take over
 * at a later sample than it did before.
 */
final class Unread {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private Unread() {}

  /**
   * The first of them, in order, as far as memory allows. With the broker away this fails, as the
   * sources do.
   *
   * @param positions where to begin, by partition; those that it lacks are set to where the source
   *     of a new job begins
   */
  static List<Publications.Checked> of(KafkaAccess kafka, BroadcastState<Integer, Long> positions)
      throws Exception {
    Properties settings = kafka.consumer();
    settings.put(ConsumerConfig.GROUP_ID_CONFIG, KafkaEnds.group(kafka));
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    List<Publications.Checked> found = new ArrayList<>();
    long heard = System.nanoTime();
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          consumer.partitionsFor(kafka.name(Topic.CONTROL), PATIENCE).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList());
      for (TopicPartition partition : consumer.assignment()) {
        Long position = positions.get(partition.partition());
        if (position == null) {
          positions.put(partition.partition(), consumer.position(partition, PATIENCE));
        } else {
          consumer.seek(partition, position);
        }
      }
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment(), PATIENCE);
      while (ends.entrySet().stream()
          .anyMatch(
              end ->
                  end.getValue() > 0
                      && consumer.position(end.getKey(), PATIENCE) < end.getValue())) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          add(KafkaEnds.incoming(Topic.CONTROL, record), found);
          heard = System.nanoTime();
        }
        if (System.nanoTime() - heard > PATIENCE.toNanos()) {
          throw new KafkaException("Kafka at " + kafka + " has stopped answering");
        }
      }
    }
    return List.copyOf(found);
  }

  private static void add(Incoming record, List<Publications.Checked> found) {
    if (found.size() >= Shelf.KEPT
        || found.stream().mapToLong(one -> one.stored().length).sum() > Shelf.MAX_BYTES) {
      return;
    }
    try {
      ObjectNode json = Json.parse(record.value());
      if (Publications.isOne(json)) {
        found.add(Publications.Checked.of(record, json));
      }
    } catch (BadInputException e) {
      // It is rejected when the source comes to it.
    }
  }
}
