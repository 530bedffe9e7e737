package io.neurodrip.connectors.kafka;

import io.neurodrip.core.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.TopicPartitionInfo;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates the topics that are missing, and waits until all take records. */
final class TopicSetup {
  /** With the broker's clock on every record, the job can tell their order across topics. */
  private static final Map<String, String> SETTINGS =
      Map.of(
          "max.message.bytes",
          Integer.toString(KafkaAccess.MAX_RECORD_BYTES),
          "message.timestamp.type",
          "LogAppendTime");

  /** How long to wait for a broker that has answered, and is making the files of new topics. */
  private static final Duration CREATION = Duration.ofMinutes(1);

  private TopicSetup() {}

  /**
   * Returns the names of the topics that are there. One that is not {@code needed} may be
   * forbidden.
   */
  static List<String> complete(KafkaAccess kafka, Set<Topic> needed, Admin admin)
      throws ExecutionException, InterruptedException {
    Set<String> present = admin.listTopics().names().get();
    List<NewTopic> missing = new ArrayList<>();
    for (Topic topic : Topic.values()) {
      if (!present.contains(kafka.name(topic))) {
        Optional<Integer> count = Optional.of(topic.partitions());
        missing.add(new NewTopic(kafka.name(topic), count, Optional.empty()).configs(SETTINGS));
      }
    }
    Map<String, KafkaFuture<Void>> creations = admin.createTopics(missing).values();
    List<String> there = new ArrayList<>();
    List<String> lacking = new ArrayList<>();
    for (Topic topic : Topic.values()) {
      KafkaFuture<Void> creation = creations.get(kafka.name(topic));
      if (creation == null || isCreated(creation)) {
        there.add(kafka.name(topic));
      } else if (needed.contains(topic)) {
        lacking.add(kafka.name(topic));
      }
    }
    if (!lacking.isEmpty()) {
      throw new BadInputException(
          "Kafka at %s does not let this user see or create %s; check --prefix, or ask its administrator for the topics and ACLs in docs/shared-cluster.md"
              .formatted(kafka, BadInputException.some(lacking)));
    }
    // Those that are present may have been made a moment ago, by a client that started with us.
    awaitLeaders(admin, there);
    return there;
  }

  private static boolean isCreated(KafkaFuture<Void> creation)
      throws ExecutionException, InterruptedException {
    try {
      creation.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof AuthorizationException
          || e.getCause() instanceof PolicyViolationException) {
        return false;
      }
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
    return true;
  }

  /**
   * A new partition refuses records for a moment. If it refuses a producer's first batch and takes
   * the second, the first is out of sequence for good, and is lost (KAFKA-15591). Only a leader
   * that is ready tells its offsets.
   */
  private static void awaitLeaders(Admin admin, List<String> topics)
      throws ExecutionException, InterruptedException {
    ListOffsetsOptions patient = new ListOffsetsOptions().timeoutMs((int) CREATION.toMillis());
    for (long began = System.nanoTime(); ; Thread.sleep(20)) {
      try {
        admin.listOffsets(ledPartitions(admin, topics), patient).all().get();
        return;
      } catch (ExecutionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || System.nanoTime() - began > CREATION.toNanos()) {
          throw e;
        }
      }
    }
  }

  /** A new partition is given its leader at once; one with none is on a broker that is down. */
  private static Map<TopicPartition, OffsetSpec> ledPartitions(Admin admin, List<String> topics)
      throws ExecutionException, InterruptedException {
    Map<TopicPartition, OffsetSpec> partitions = new HashMap<>();
    for (TopicDescription topic : admin.describeTopics(topics).allTopicNames().get().values()) {
      for (TopicPartitionInfo info : topic.partitions()) {
        if (info.leader() != null) {
          partitions.put(new TopicPartition(topic.name(), info.partition()), OffsetSpec.latest());
        }
      }
    }
    return partitions;
  }
}
