package io.neurodrip.connectors.kafka;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;

/**
 * Reads several topics as one, in the order in which the broker took their records. It commits
 * nothing.
 */
@API(status = API.Status.INTERNAL)
public final class MergedReader implements AutoCloseable {
  private static final Duration WAIT = Duration.ofMillis(200);

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Topic> topics;
  private final Map<TopicPartition, Deque<ConsumerRecord<byte[], byte[]>>> fetched =
      new LinkedHashMap<>();

  /**
   * Begins at the topics' start. Of records with one time, those of the earlier topic come first.
   */
  public MergedReader(KafkaAccess kafka, List<Topic> wanted) {
    topics = wanted.stream().collect(Collectors.toMap(kafka::name, topic -> topic));
    Properties settings = kafka.consumer();
    settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, "100000");
    settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
    consumer = KafkaAccess.openConsumer(settings);
    try {
      wanted.stream()
          .flatMap(topic -> consumer.partitionsFor(kafka.name(topic)).stream())
          .forEach(
              info ->
                  fetched.put(
                      new TopicPartition(info.topic(), info.partition()), new ArrayDeque<>()));
      consumer.assign(fetched.keySet());
      consumer.seekToBeginning(List.of());
    } catch (KafkaException e) {
      consumer.close();
      throw e;
    }
  }

  /**
   * Goes to what {@link #positions} gave. A log that has lost its last records is read from its
   * end.
   */
  public void seek(Map<String, Long> positions) {
    consumer
        .endOffsets(fetched.keySet())
        .forEach(
            (partition, end) ->
                Optional.ofNullable(positions.get(partition.toString()))
                    .ifPresent(offset -> consumer.seek(partition, Math.min(offset, end))));
  }

  /** Leaves out what came before a time, in milliseconds of the wall clock. */
  public void skipTo(long time) {
    consumer.seekToEnd(List.of());
    consumer
        .offsetsForTimes(
            fetched.keySet().stream()
                .collect(Collectors.toMap(partition -> partition, partition -> time)))
        .forEach(
            (partition, found) ->
                Optional.ofNullable(found)
                    .ifPresent(first -> consumer.seek(partition, first.offset())));
  }

  /** By partition, the offset of the next record to be handed on. */
  public Map<String, Long> positions() {
    Map<String, Long> positions = new TreeMap<>();
    fetched.forEach(
        (partition, records) ->
            positions.put(
                partition.toString(),
                records.isEmpty() ? consumer.position(partition) : records.element().offset()));
    return positions;
  }

  /** Hands on all that the topics hold now. */
  public void readToEnd(BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> each) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(fetched.keySet());
    for (Map<String, Long> at = positions(); isBefore(at, ends); at = positions()) {
      poll(each);
    }
  }

  private static boolean isBefore(Map<String, Long> positions, Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .anyMatch(end -> positions.getOrDefault(end.getKey().toString(), 0L) < end.getValue());
  }

  /**
   * Hands on the records before which no other can lie, and returns whether those were all that
   * there are.
   */
  public boolean poll(BiConsumer<Topic, ConsumerRecord<byte[], byte[]>> each) {
    ConsumerRecords<byte[], byte[]> polled = consumer.poll(WAIT);
    polled
        .partitions()
        .forEach(
            partition -> requireNonNull(fetched.get(partition)).addAll(polled.records(partition)));
    List<Deque<ConsumerRecord<byte[], byte[]>>> behind =
        fetched.entrySet().stream()
            .filter(one -> consumer.currentLag(one.getKey()).orElse(1) > 0)
            .map(Map.Entry::getValue)
            .toList();
    while (behind.stream().noneMatch(Deque::isEmpty)) {
      Deque<ConsumerRecord<byte[], byte[]>> earliest = null;
      for (Deque<ConsumerRecord<byte[], byte[]>> records : fetched.values()) {
        earliest =
            !records.isEmpty()
                    && (earliest == null
                        || records.element().timestamp() < earliest.element().timestamp())
                ? records
                : earliest;
      }
      if (earliest == null) {
        break;
      }
      each.accept(requireNonNull(topics.get(earliest.element().topic())), earliest.element());
      earliest.remove();
    }
    consumer.resume(fetched.keySet());
    consumer.pause(
        fetched.entrySet().stream()
            .filter(one -> !one.getValue().isEmpty())
            .map(Map.Entry::getKey)
            .toList());
    return behind.isEmpty();
  }

  @Override
  public void close() {
    consumer.close();
  }
}
