package io.neurodrip.connectors.kafka;

import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterResult;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * What a broker allows. Where it does not tell, Kafka's defaults stand.
 *
 * @param maxRecordBytes the least that any of the topics takes
 * @param recordBytes the most that each topic takes
 */
public record BrokerFacts(
    String clusterId, int maxRecordBytes, Duration maxTransaction, Map<Topic, Integer> recordBytes)
    implements Serializable {
  private static final long USUAL_RECORD_BYTES = 1_048_588;
  private static final long USUAL_TRANSACTION_MS = 15 * 60_000;

  /** With one limit for all topics. */
  public BrokerFacts(String clusterId, int maxRecordBytes, Duration maxTransaction) {
    this(
        clusterId,
        maxRecordBytes,
        maxTransaction,
        Arrays.stream(Topic.values())
            .collect(Collectors.toMap(topic -> topic, topic -> maxRecordBytes)));
  }

  /** Creates the topics that are missing, and asks the broker for its limits. */
  public static BrokerFacts of(KafkaAccess kafka) {
    kafka.createTopics();
    return kafka.administer(
        admin -> {
          DescribeClusterResult cluster = admin.describeCluster();
          List<ConfigResource> brokers =
              cluster.nodes().get().stream()
                  .map(node -> new ConfigResource(ConfigResource.Type.BROKER, node.idString()))
                  .toList();
          var topics = Arrays.stream(Topic.values()).map(kafka::resource).toList();
          String id = cluster.clusterId().get();
          Map<ConfigResource, Long> stated = stated(admin, topics, "max.message.bytes");
          Map<Topic, Integer> bytes =
              Arrays.stream(Topic.values())
                  .collect(
                      Collectors.toMap(
                          topic -> topic,
                          topic ->
                              stated
                                  .getOrDefault(kafka.resource(topic), USUAL_RECORD_BYTES)
                                  .intValue()));
          long millis =
              stated(admin, brokers, "transaction.max.timeout.ms").values().stream()
                  .min(Long::compare)
                  .orElse(USUAL_TRANSACTION_MS);
          return new BrokerFacts(
              id, Collections.min(bytes.values()), Duration.ofMillis(millis), bytes);
        });
  }

  /** A setting of those resources that tell it. */
  private static Map<ConfigResource, Long> stated(
      Admin admin, List<ConfigResource> resources, String key) throws InterruptedException {
    // A broker learns of a new topic a moment after it was made.
    for (int tries = 0; tries < 20; tries++) {
      try {
        Map<ConfigResource, Long> values = new HashMap<>();
        admin
            .describeConfigs(resources)
            .all()
            .get()
            .forEach(
                (resource, config) ->
                    Optional.ofNullable(config.get(key))
                        .map(entry -> entry.value())
                        .ifPresent(value -> values.put(resource, Long.parseLong(value))));
        return values;
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          break;
        }
        Thread.sleep(100);
      }
    }
    return Map.of();
  }
}
