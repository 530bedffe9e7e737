package io.neurodrip.connectors.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;

/** Reads what a topic holds now, from given offsets on, and commits nothing. */
@API(status = API.Status.INTERNAL)
public final class TopicTail {
  private static final Duration PATIENCE = Duration.ofSeconds(20);

  private TopicTail() {}

  /**
   * Hands on each record in order. With the broker away this fails.
   *
   * @param offsets where to begin, by partition; those that it lacks are set to where the consumer
   *     {@code group} stands, or else to the topic's start. One past the log's end, as after a
   *     power cut, is set to that end.
   */
  public static void read(
      KafkaAccess kafka,
      Topic topic,
      String group,
      Map<Integer, Long> offsets,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    Properties settings = kafka.consumer();
    settings.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    read(kafka, topic, settings, offsets, each);
  }

  /** Hands on every record that a topic holds now, from its start. */
  public static void readFromStart(
      KafkaAccess kafka, Topic topic, Consumer<ConsumerRecord<byte[], byte[]>> each) {
    Properties settings = kafka.consumer();
    settings.remove(ConsumerConfig.GROUP_ID_CONFIG);
    read(kafka, topic, settings, new HashMap<>(), each);
  }

  private static void read(
      KafkaAccess kafka,
      Topic topic,
      Properties settings,
      Map<Integer, Long> offsets,
      Consumer<ConsumerRecord<byte[], byte[]>> each) {
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    settings.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, "false");
    long heard = System.nanoTime();
    try (KafkaConsumer<byte[], byte[]> consumer = KafkaAccess.openConsumer(settings)) {
      consumer.assign(
          consumer.partitionsFor(kafka.name(topic), PATIENCE).stream()
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList());
      Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment(), PATIENCE);
      ends.forEach(
          (partition, end) -> {
            long saved =
                offsets.computeIfAbsent(
                    partition.partition(), absent -> consumer.position(partition, PATIENCE));
            offsets.put(partition.partition(), Math.min(saved, end));
            consumer.seek(partition, Math.min(saved, end));
          });
      Predicate<Map.Entry<TopicPartition, Long>> isUnread =
          end -> end.getValue() > 0 && consumer.position(end.getKey(), PATIENCE) < end.getValue();
      while (ends.entrySet().stream().anyMatch(isUnread)) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          each.accept(record);
          heard = System.nanoTime();
        }
        if (System.nanoTime() - heard > PATIENCE.toNanos()) {
          throw new KafkaException("Kafka at " + kafka + " has stopped answering");
        }
      }
    }
  }
}
