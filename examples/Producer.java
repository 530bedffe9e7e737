import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;

/** Sends 30 s of two channels, with a tone each second. Arguments: HOST:PORT [ID] */
final class Producer {
  private static final int RATE = 250;
  private static final int BLOCK = 25;
  private static final Random NOISE = new Random();

  public static void main(String[] arguments) throws Exception {
    String id = arguments.length > 1 ? arguments[1] : "example";
    try (var kafka =
        new KafkaProducer<>(
            Map.of("bootstrap.servers", arguments[0]),
            new StringSerializer(),
            new StringSerializer())) {
      send(
          kafka,
          "samples",
          id,
          "{'type':'start','sfreq':250,'channels':[{'name':'Cz','unit':'uV'},{'name':'Pz','unit':'uV'}]}");
      for (int first = 0; first < 30 * RATE; first += BLOCK) {
        if (first % RATE == 0) {
          send(
              kafka,
              "stimuli",
              id,
              "{'type':'stimulus','label':'tone','onset':" + first / RATE + "}");
        }
        var data =
            IntStream.range(first, first + BLOCK)
                .mapToObj(n -> List.of(microvolts(n), microvolts(n)));
        send(
            kafka,
            "samples",
            id,
            "{'type':'block','first':" + first + ",'data':" + data.toList() + "}");
      }
      send(kafka, "samples", id, "{'type':'end'}");
    }
  }

  private static void send(
      KafkaProducer<String, String> kafka, String topic, String id, String json) throws Exception {
    kafka.send(new ProducerRecord<>("neurodrip." + topic, id, json.replace('\'', '"'))).get();
  }

  /** Noise, and a wave 0.3 s after each tone. */
  private static double microvolts(int sample) {
    return 10 * NOISE.nextGaussian()
        + 30 * Math.exp(-Math.pow(((double) sample / RATE % 1 - 0.3) / 0.03, 2));
  }
}
