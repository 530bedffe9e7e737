package io.neurodrip.connectors.kafka;

import java.io.Serializable;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.DescribeClusterResult;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/**
 * What a broker allows. Where it does not tell, Kafka's defaults stand.
 *
 * @param maxRecordBytes the least that any of the topics takes
 */
public record BrokerFacts(String clusterId, int maxRecordBytes, Duration maxTransaction)
    implements Serializable {
  private static final int USUAL_RECORD_BYTES = 1_048_588;
  private static final long USUAL_TRANSACTION_MS = 15 * 60_000;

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
          long bytes = least(admin, topics, "max.message.bytes", USUAL_RECORD_BYTES);
          long millis = least(admin, brokers, "transaction.max.timeout.ms", USUAL_TRANSACTION_MS);
          return new BrokerFacts(id, (int) bytes, Duration.ofMillis(millis));
        });
  }

  private static long least(Admin admin, List<ConfigResource> resources, String key, long usual)
      throws InterruptedException {
    // A broker learns of a new topic a moment after it was made.
    for (int tries = 0; tries < 20; tries++) {
      try {
        return admin.describeConfigs(resources).all().get().values().stream()
            .map(config -> config.get(key))
            .filter(entry -> entry != null && entry.value() != null)
            .mapToLong(entry -> Long.parseLong(entry.value()))
            .min()
            .orElse(usual);
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          break;
        }
        Thread.sleep(100);
      }
    }
    return usual;
  }
}
