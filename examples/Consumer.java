import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Prints a recording's responses until it ends. Arguments: HOST:PORT [ID] */
final class Consumer {
  public static void main(String[] arguments) throws Exception {
    String id = arguments.length > 1 ? arguments[1] : "example";
    Map<String, Object> settings =
        Map.of(
            "bootstrap.servers",
            arguments[0],
            "group.id",
            UUID.randomUUID().toString(),
            "auto.offset.reset",
            "earliest");
    try (var kafka =
        new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
      kafka.subscribe(List.of("neurodrip.intensities", "neurodrip.status"));
      Set<String> seen = new HashSet<>();
      for (int due = Integer.MAX_VALUE; seen.size() < due; ) {
        for (var message : kafka.poll(Duration.ofSeconds(1))) {
          JsonNode result =
              new ObjectMapper().readTree(id.equals(message.key()) ? message.value() : "{}");
          due =
              result.path("state").asText().matches("finished|failed")
                  ? result.path("intensities").asInt()
                  : due;
          // A restart of the job repeats some.
          if (result.has("atoms") && seen.add(result.path("id").asText())) {
            result.path("atoms").forEach(atom -> print(result.path("end").asInt(), atom));
          }
        }
      }
    }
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
