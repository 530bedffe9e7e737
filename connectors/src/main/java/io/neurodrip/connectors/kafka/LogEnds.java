package io.neurodrip.connectors.kafka;

import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult.ListOffsetsResultInfo;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;

/** Asks a broker where its logs end, to tell whether an offset that was saved still lies in one. */
@API(status = API.Status.INTERNAL)
public final class LogEnds {
  /** This travels with the client settings, and Kafka's clients ignore it. */
  private static final String BROKER_START = "neurodrip.broker.start.ms";

  private LogEnds() {}

  /**
   * Notes that the broker was started at a time of this machine's clock, and after the checkpoint
   * that the job begins with.
   */
  public static KafkaAccess withBrokerStart(KafkaAccess kafka, long millis) {
    Map<String, String> settings = new HashMap<>(kafka.overrides());
    settings.put(BROKER_START, Long.toString(millis));
    return new KafkaAccess(kafka.servers(), kafka.prefix(), settings);
  }

  /** The offset that the next record of each partition will get. */
  public static Map<TopicPartition, Long> now(KafkaAccess kafka, Set<TopicPartition> partitions) {
    return kafka.administer(admin -> ends(admin, partitions, -1));
  }

  /**
   * The end of each log before publishers added to it again, if the {@linkplain #withBrokerStart
   * broker's start} is known, and otherwise its end now.
   */
  public static Map<TopicPartition, Long> atBrokerStart(
      KafkaAccess kafka, Set<TopicPartition> partitions) {
    long startMillis = Long.parseLong(kafka.overrides().getOrDefault(BROKER_START, "-1"));
    return kafka.administer(admin -> ends(admin, partitions, startMillis));
  }

  private static Map<TopicPartition, Long> ends(
      Admin admin, Set<TopicPartition> partitions, long start)
      throws ExecutionException, InterruptedException {
    var latest = list(admin, partitions, OffsetSpec.latest());
    var since = start < 0 ? latest : list(admin, partitions, OffsetSpec.forTimestamp(start));
    Map<TopicPartition, Long> ends = new HashMap<>();
    latest.forEach(
        (partition, end) -> {
          ListOffsetsResultInfo first = since.getOrDefault(partition, end);
          // Each start of a broker begins a leader epoch. A record of an earlier epoch only looks
          // new, because the clock was set back.
          boolean isNew = first.offset() >= 0 && first.leaderEpoch().equals(end.leaderEpoch());
          ends.put(partition, (isNew ? first : end).offset());
        });
    return ends;
  }

  private static Map<TopicPartition, ListOffsetsResultInfo> list(
      Admin admin, Set<TopicPartition> partitions, OffsetSpec which)
      throws ExecutionException, InterruptedException {
    var asked = partitions.stream().collect(Collectors.toMap(one -> one, one -> which));
    return admin.listOffsets(asked).all().get();
  }
}
