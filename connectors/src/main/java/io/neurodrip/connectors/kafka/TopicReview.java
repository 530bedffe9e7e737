package io.neurodrip.connectors.kafka;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Predicate;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.AuthorizationException;

/** Finds the settings of an administrator's topics that cost a feature or data, with no error. */
final class TopicReview {
  private static final Set<Topic> INPUTS = Set.of(Topic.SAMPLES, Topic.STIMULI, Topic.CONTROL);

  /** A setting that some topics need, and what it costs if they have another. */
  private record Rule(
      Predicate<Topic> concerns, String key, Predicate<String> holds, String wanted, String cost) {}

  private static final List<Rule> RULES =
      List.of(
          new Rule(
              INPUTS::contains,
              TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG,
              "LogAppendTime"::equals,
              "LogAppendTime",
              "falling-behind, the lag and clock-mismatch are off, and a restart may apply a command at another sample"),
          new Rule(
              topic -> true,
              TopicConfig.CLEANUP_POLICY_CONFIG,
              policy -> !policy.contains("compact"),
              "delete",
              "Kafka will delete all but the last record of each recording"),
          new Rule(
              Set.of(Topic.CONTROL, Topic.DICTIONARIES, Topic.INTENSITIES, Topic.TRAINING)
                  ::contains,
              TopicConfig.MAX_MESSAGE_BYTES_CONFIG,
              bytes -> Long.parseLong(bytes) >= KafkaAccess.MAX_RECORD_BYTES,
              Integer.toString(KafkaAccess.MAX_RECORD_BYTES),
              "a large dictionary, decoder or window is refused"));

  private TopicReview() {}

  static List<String> of(KafkaAccess kafka, Admin admin)
      throws ExecutionException, InterruptedException {
    List<String> advice = new ArrayList<>();
    try {
      var resources = Arrays.stream(Topic.values()).map(kafka::resource).toList();
      Map<ConfigResource, Config> configs = admin.describeConfigs(resources).all().get();
      for (Rule rule : RULES) {
        List<String> wrong = new ArrayList<>();
        for (Topic topic : Topic.values()) {
          Config config = configs.get(kafka.resource(topic));
          ConfigEntry entry =
              config == null || !rule.concerns.test(topic) ? null : config.get(rule.key);
          if (entry != null && entry.value() != null && !rule.holds.test(entry.value())) {
            wrong.add(kafka.name(topic));
          }
        }
        if (!wrong.isEmpty()) {
          String subject = String.join(", ", wrong) + (wrong.size() == 1 ? " needs" : " need");
          advice.add(
              "%s %s=%s; without it, %s. For each, run: kafka-configs.sh --bootstrap-server %s --alter --topic TOPIC --add-config %2$s=%3$s"
                  .formatted(subject, rule.key, rule.wanted, rule.cost, kafka));
        }
      }
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof AuthorizationException)) {
        throw e;
      }
      advice.add(
          "the topics' settings cannot be checked without the ACL DescribeConfigs; samples, stimuli and control need message.timestamp.type=LogAppendTime");
    }
    String control = kafka.name(Topic.CONTROL);
    if (admin.describeTopics(List.of(control)).allTopicNames().get().values().stream()
        .anyMatch(topic -> topic.partitions().size() > 1)) {
      advice.add(
          control
              + " has several partitions, so a newer dictionary or decoder may be taken for an older one; create it again with one partition");
    }
    return advice;
  }
}
