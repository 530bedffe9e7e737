import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Prints the responses of an id's newest recording until it ends. Arguments: HOST:PORT [ID] */
final class Consumer {
  public static void main(String[] arguments) throws Exception {
    String id = arguments.length > 1 ? arguments[1] : "example";
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            arguments[0],
            "auto.offset.reset",
            "earliest",
            "isolation.level",
            "read_committed");
    try (var kafka =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      kafka.assign(
          Stream.of("neurodrip.intensities", "neurodrip.status")
              .flatMap(topic -> kafka.partitionsFor(topic).stream())
              .map(info -> new TopicPartition(info.topic(), info.partition()))
              .toList());
      Map<TopicPartition, Long> ends = kafka.endOffsets(kafka.assignment());
      TreeMap<Long, List<JsonNode>> takes = new TreeMap<>();
      Set<String> printed = new HashSet<>();
      for (boolean done = false; !done; ) {
        for (var message : kafka.poll(Duration.ofSeconds(1))) {
          if (id.equals(message.key())) {
            JsonNode result = new ObjectMapper().readTree(message.value());
            takes
                .computeIfAbsent(takeOf(result, id, message.timestamp()), take -> new ArrayList<>())
                .add(result);
          }
        }
        // Which take is the newest shows only once all that the topics held has been read.
        boolean hasCaughtUp =
            ends.entrySet().stream()
                .allMatch(end -> kafka.position(end.getKey()) >= end.getValue());
        done = hasCaughtUp && !takes.isEmpty() && follow(takes.lastEntry().getValue(), printed);
      }
    }
  }

  /**
   * An id is RECORDING/TAKE/SERIES/NUMBER, and a take is the time of its start. A refused start has
   * no take.
   */
  private static long takeOf(JsonNode result, String recording, long timestamp) {
    String id = result.path("id").asText();
    if (id.startsWith(recording + "/")) {
      return Long.parseLong(id.substring(recording.length()).split("/")[1]);
    }
    return result.path("state").asText().equals("failed") ? timestamp : -1;
  }

  /** Prints a take's new windows, and returns whether it has all of them. */
  private static boolean follow(List<JsonNode> results, Set<String> printed) {
    Set<String> windows = new HashSet<>();
    int due = Integer.MAX_VALUE;
    for (JsonNode result : results) {
      String id = result.path("id").asText();
      if (result.path("state").asText().equals("failed")) {
        System.err.println(result.path("message").asText());
        System.exit(1);
      } else if (result.path("state").asText().equals("finished")) {
        due = result.path("intensities").asInt();
      } else if (result.has("atoms") && windows.add(id) && printed.add(id)) {
        // A restart of the job repeats some, with the same id.
        result.path("atoms").forEach(atom -> print(result.path("end").asInt(), atom));
      }
    }
    return windows.size() >= due;
  }

  private static void print(int time, JsonNode atom) {
    for (JsonNode driver : atom.path("drivers")) {
      if (driver.path("driven").asBoolean()) {
        System.out.printf(
            "%d s: %s drives atom %s at %.2f s%n",
            time,
            driver.path("label").asText(),
            atom.path("atom"),
            driver.path("latency").asDouble());
      }
    }
  }
}
