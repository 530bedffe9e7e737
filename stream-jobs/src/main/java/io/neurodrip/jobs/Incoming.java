package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;

/**
 * A record as it came from Kafka. Flink needs it to be public.
 *
 * @param recording its key; empty if it has none, and U+FFFD if that is no id
 * @param topic the topic's full name
 * @param appended when the broker took it, by the broker's clock; 0 if the topic does not say
 * @param timestamp its Kafka timestamp, from the broker or else from its sender; 0 if it has none
 */
public record Incoming(
    String recording,
    Topic kind,
    String topic,
    int partition,
    long offset,
    long appended,
    byte[] value,
    long timestamp) {
  public Incoming(
      String recording,
      Topic kind,
      String topic,
      int partition,
      long offset,
      long appended,
      byte[] value) {
    this(recording, kind, topic, partition, offset, appended, value, appended);
  }
}
