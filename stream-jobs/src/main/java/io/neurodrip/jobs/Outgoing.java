package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;

/** A record on its way to Kafka. Flink needs it to be public. */
public record Outgoing(Topic topic, String recording, byte[] value) {}
