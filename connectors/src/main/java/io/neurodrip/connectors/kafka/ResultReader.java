package io.neurodrip.connectors.kafka;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Reads result topics from their start, and drops what a restart of the job sent twice. */
public final class ResultReader implements AutoCloseable {
  /**
   * One result, whose JSON carries its {@code id} and {@code recording}, and its Kafka timestamp.
   */
  public record Result(Topic topic, ObjectNode json, long timestamp) {
    /**
     * The number of its take, which rises with each use of the recording's id; −1 if it has none.
     */
    public long take() {
      String id = json.path("id").asText();
      Matcher parts =
          TAKE.matcher(id.startsWith(recording()) ? id.substring(recording().length()) : "");
      return parts.matches() ? Long.parseLong(parts.group(1)) : -1;
    }

    public String recording() {
      return json.path("recording").asText();
    }
  }

  private static final Pattern TAKE = Pattern.compile("/(\\d{1,18})/[\\w-]+/\\d+");

  private final KafkaConsumer<byte[], byte[]> consumer;
  private final Map<String, Topic> topics;
  private final Repeats repeats = new Repeats();

  public ResultReader(KafkaAccess kafka, Set<Topic> wanted) {
    topics = wanted.stream().collect(Collectors.toMap(kafka::name, topic -> topic));
    consumer = KafkaAccess.openConsumer(kafka.consumer());
    consumer.assign(
        topics.keySet().stream()
            .flatMap(name -> consumer.partitionsFor(name).stream())
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList());
    consumer.seekToBeginning(List.of());
  }

  /** Leaves out what the topics already hold. */
  public void skipToEnd() {
    consumer.seekToEnd(List.of());
    consumer.assignment().forEach(consumer::position);
  }

  /** Leaves out what came before a time, in milliseconds of the wall clock. */
  public void skipTo(long time) {
    skipToEnd();
    var times = consumer.assignment().stream().collect(Collectors.toMap(one -> one, one -> time));
    for (var found : consumer.offsetsForTimes(times).entrySet()) {
      if (found.getValue() != null) {
        consumer.seek(found.getKey(), found.getValue().offset());
      }
    }
  }

  /** Goes back to the start of one topic. */
  @API(status = API.Status.INTERNAL)
  public void rewind(Topic topic) {
    consumer.seekToBeginning(
        consumer.assignment().stream().filter(one -> topics.get(one.topic()) == topic).toList());
  }

  /** Hands on all that the topics hold now. */
  public void readToEnd(Consumer<Result> each) {
    Map<TopicPartition, Long> ends = consumer.endOffsets(consumer.assignment());
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      poll(Duration.ofMillis(100)).forEach(each);
    }
  }

  /** What has come, after waiting at most so long for something. */
  public List<Result> poll(Duration wait) {
    List<Result> results = new ArrayList<>();
    for (ConsumerRecord<byte[], byte[]> record : consumer.poll(wait)) {
      Topic topic = Objects.requireNonNull(topics.get(record.topic()));
      parse(record.value())
          .filter(json -> repeats.isNew(json.path("id").asText()))
          .ifPresent(json -> results.add(new Result(topic, json, record.timestamp())));
    }
    return results;
  }

  /** Anyone can write to a topic, and what is not a result is no concern of a reader of results. */
  private static Optional<ObjectNode> parse(byte @Nullable [] value) {
    try {
      return Optional.ofNullable(value).map(Json::parse);
    } catch (BadInputException e) {
      return Optional.empty();
    }
  }

  @Override
  public void close() {
    consumer.close();
  }
}
