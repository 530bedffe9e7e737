package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The service beside a broker and a cluster of their own. */
@Tag("long")
class OperationsIT extends Deployed {
  private static final String SECRET = "Tr0ub4dor";

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void newTopicsTakeTheirFirstRecordWithNoRetry(boolean madeByAnother) throws Exception {
    try (TestBroker broker = new TestBroker(folder.resolve("broker"));
        Admin other = Admin.create(Map.of("bootstrap.servers", broker.address));
        KafkaProducer<String, String> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address, "retries", 0),
                new StringSerializer(),
                new StringSerializer())) {
      for (int round = 0; round < 20; round++) {
        KafkaAccess kafka = new KafkaAccess(broker.address, round + ".", Map.of());
        if (madeByAnother) {
          other
              .createTopics(
                  Stream.of(Topic.values())
                      .map(topic -> new NewTopic(kafka.name(topic), 8, (short) 1))
                      .toList())
              .all()
              .get();
        }
        kafka.createTopics();
        assertThat(
                Stream.of(Topic.values())
                    .map(
                        topic ->
                            producer.send(new ProducerRecord<>(kafka.name(topic), "r", "first")))
                    .toList())
            .allSatisfy(sent -> assertThat(sent.get().offset()).isZero());
      }
    }
  }

  @Test
  void whatAPublisherDropsAndWhatExpiresUnreadAreGapsWithAnAlert() throws Exception {
    Simulation simulation = new Simulation(Scenario.ordinary(1, 128, 200).withArtifacts(List.of()));
    List<String> notices = new CopyOnWriteArrayList<>();
    try (TestBroker broker = new TestBroker(folder.resolve("broker"))) {
      Object[] options = {
        "--kafka",
        broker.address,
        "--state",
        folder.resolve("state"),
        "--parallelism",
        1,
        "--alerts",
        "no-signal.seconds=30"
      };
      KafkaAccess kafka = serve(options);
      try (RecordingPublisher publisher =
              new RecordingPublisher(
                  kafka,
                  "r",
                  simulation.layout(),
                  false,
                  new RecordingPublisher.Outage(1 << 19, Duration.ofMinutes(2), notices::add));
          PlainClient client = new PlainClient(broker.address);
          Admin admin = Admin.create(Map.of("bootstrap.servers", broker.address))) {
        publisher.samples(simulation.read(20 * 128));
        client.await("activations", "r", one -> one.path("onset").asDouble() > 15);
        service.stop();
        broker.kill();
        IntStream.range(20, 100).forEach(second -> publisher.offer(simulation.read(128)));
        broker.start();
        while (PlainClient.raw(broker.address, "samples", "r").stream()
                .filter(value -> value[0] == 'N')
                .count()
            < 32) {
          Thread.sleep(200);
        }
        admin
            .deleteRecords(
                IntStream.range(0, 8)
                    .boxed()
                    .collect(
                        Collectors.toMap(
                            p -> new TopicPartition("neurodrip.samples", p),
                            p -> RecordsToDelete.beforeOffset(-1))))
            .all()
            .get();
        publisher.samples(simulation.read(100 * 128));
        publisher.end();
        assertThat(notices)
            .anyMatch(
                notice ->
                    notice.matches("dropped samples 6528 to 12799 \\(51.000 to 100.000 s\\)"));
        serve(options);
        assertThat(
                client
                    .await("masks", "r", mask -> mask.path("duration").asDouble() > 10)
                    .toString())
            .contains("\"onset\":20.0,\"duration\":80.0,\"reason\":\"gap\"");
        client.await("alerts", "r", alert -> alert.path("alert").asText().equals("no-signal/gap"));
      }
      service.stop();
    }
  }

  @Test
  void theJobJarRunsOnAClusterAgainstSaslOverTls() throws Exception {
    Path jar = Path.of(System.getProperty("neurodrip.job"));
    try (ZipFile zip = new ZipFile(jar.toFile())) {
      assertThat(zip.stream().map(entry -> entry.getName()))
          .noneMatch(
              name ->
                  name.matches(
                      "(kafka|scala|org/apache/flink/(runtime|api|core|streaming/api))/.*class"));
    }
    Path keys = Programs.keyStore(folder.resolve("keys.p12"), SECRET);
    String login =
        "org.apache.kafka.common.security.plain.PlainLoginModule required username=\"lab\" password=\""
            + SECRET
            + "\"";
    Map<String, String> client =
        Map.of(
            "security.protocol",
            "SASL_SSL",
            "sasl.mechanism",
            "PLAIN",
            "sasl.jaas.config",
            login + ";",
            "ssl.truststore.location",
            keys.toString(),
            "ssl.truststore.password",
            SECRET);
    Path config =
        Files.write(
            folder.resolve("client.properties"),
            client.entrySet().stream().map(Object::toString).toList());
    try (TestBroker broker =
            new TestBroker(
                folder.resolve("broker"),
                "listener.security.protocol.map=CLIENTS:SASL_SSL,CONTROLLER:PLAINTEXT",
                "sasl.enabled.mechanisms=PLAIN",
                "sasl.mechanism.inter.broker.protocol=PLAIN",
                "listener.name.clients.plain.sasl.jaas.config="
                    + login
                    + " user_lab=\""
                    + SECRET
                    + "\";",
                "ssl.keystore.location=" + keys,
                "ssl.keystore.password=" + SECRET,
                "ssl.truststore.location=" + keys,
                "ssl.truststore.password=" + SECRET);
        TestCluster cluster = new TestCluster(folder.resolve("cluster"))) {
      cluster.flink(
          "run",
          "--detached",
          jar,
          "--kafka",
          broker.address,
          "--kafka-config",
          config,
          "--dictionary",
          folder.resolve("d.npz"),
          "--slide",
          30);
      serve("--kafka", broker.address, "--kafka-config", config, "--flink", cluster.address);
      assertThat(
              Operation.undisturbed(
                  new KafkaAccess(broker.address, KafkaAccess.DEFAULT_PREFIX, client)))
          .filteredOn(result -> result.has("atoms"))
          .hasSize(10);
      service.stop();
      assertThat(Files.readString(Service.log(folder.resolve("service"))))
          .contains("already running")
          .doesNotContain(SECRET);
      assertThat(Files.readString(Service.log(folder.resolve("cluster"))))
          .contains("sasl.jaas.config")
          .doesNotContain(SECRET);
      for (String wrong :
          List.of(
              Files.readString(config).replace("\"" + SECRET + "\"", "x " + SECRET),
              Files.readString(config).replace("\"lab\"", "\"other\""))) {
        assertThat(
                Outcome.of(
                        "baseline",
                        "--kafka",
                        broker.address,
                        "--recording",
                        "r",
                        "--kafka-config",
                        Files.writeString(folder.resolve("wrong.properties"), wrong))
                    .err())
            .containsAnyOf("JAAS", "Authentication failed")
            .doesNotContain(SECRET);
      }
    }
  }
}
