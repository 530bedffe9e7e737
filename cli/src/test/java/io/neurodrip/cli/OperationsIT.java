package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.ZipFile;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The service as it is deployed. */
@Timeout(value = 6, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class OperationsIT {
  private static final String SECRET = "Tr0ub4dor";

  @TempDir Path folder;
  private Service service;

  @BeforeEach
  void writeDictionary() {
    DictionaryFile.write(folder.resolve("d.npz"), Simulation.dictionary());
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (service != null) {
      service.stop();
    }
  }

  private KafkaAccess serve(Object... options) throws IOException {
    service =
        new Service(
            folder.resolve("service"),
            Stream.concat(
                    Arrays.stream(options),
                    Stream.of(
                        "--dictionary", folder.resolve("d.npz"), "--window", 60, "--slide", 10))
                .toArray());
    return new KafkaAccess(service.kafka);
  }

  @Test
  void aSavepointGoesOnAtAnotherParallelismAndAFloodChangesNothing() throws Exception {
    Path state = folder.resolve("state");
    int port = Programs.freeBlock(1);
    KafkaAccess kafka = serve("--state", state, "--kafka-port", port, "--parallelism", 1);
    assertThat(Outcome.of("serve", "--state", state, "--port", 0, "--kafka-port", 0).err())
        .contains("in use by another");
    List<JsonNode> expected = Operation.undisturbed(kafka);
    try (Operation operation = new Operation(kafka, "r");
        PlainClient client = new PlainClient(service.kafka)) {
      operation.playUntil(225, 0);
      client.await("alerts", "r", alert -> alert.path("kind").asText().equals("response-lost"));
      String savepoint =
          Outcome.done("savepoint", "--state", state, "--out", folder.resolve("saved"), "--stop")
              .out()
              .strip();
      assertThat(service.process.waitFor()).isZero();
      Path damaged =
          Files.writeString(
              Files.createDirectory(folder.resolve("damaged")).resolve("_metadata"), "?");
      String[] generations = state.resolve("checkpoints").toFile().list();
      Process refused =
          Service.start(
              folder.resolve("refused"),
              Main.class,
              "serve",
              "--port",
              0,
              "--state",
              state,
              "--kafka-port",
              port,
              "--savepoint",
              damaged);
      assertThat(refused.waitFor())
          .as(Files.readString(Service.log(folder.resolve("refused"))))
          .isOne();
      assertThat(state.resolve("checkpoints").toFile().list())
          .isNotEmpty()
          .containsExactlyInAnyOrder(generations);
      serve(
          "--state",
          state,
          "--kafka-port",
          port,
          "--parallelism",
          2,
          "--savepoint",
          savepoint,
          "--silence",
          5);
      operation.finish();
    }
    assertThat(Operation.results(kafka, "r", true)).isEqualTo(expected);
    flood(kafka, expected, Files.readString(state.resolve("flink.address")).strip());
  }

  @Test
  void goingBackToASavepointRepeatsARecordingThatBeganAfterIt() throws Exception {
    Path state = folder.resolve("state");
    KafkaAccess kafka = serve("--state", state, "--kafka-port", 0, "--checkpoint-interval", 1);
    String savepoint =
        Outcome.done("savepoint", "--state", state, "--out", folder.resolve("saved")).out().strip();
    try (Operation operation = new Operation(kafka, "r");
        PlainClient client = new PlainClient(service.kafka)) {
      operation.playUntil(20, 0);
      client.await("intensities", "r", window -> true);
    }
    try (Admin admin = Admin.create(kafka.consumer())) {
      while (admin
          .listConsumerGroupOffsets("neurodrip.job")
          .partitionsToOffsetAndMetadata()
          .get()
          .entrySet()
          .stream()
          .noneMatch(
              read -> read.getKey().topic().endsWith("samples") && read.getValue().offset() > 0)) {
        Thread.sleep(100);
      }
    }
    service.stop();
    serve("--state", state, "--kafka-port", 0, "--savepoint", savepoint);
    try (PlainClient client = new PlainClient(service.kafka)) {
      JsonNode first = client.await("intensities", "r", window -> true);
      client.await(
          "intensities",
          "r",
          window -> Collections.frequency(client.on("intensities", "r"), first) > 1);
      assertThat(client.on("rejected", "r")).isEmpty();
    }
  }

  /** As after a crash, the job meets samples and a publication that have both been waiting. */
  @Test
  void aDictionaryTakesOverWhereItWasPublishedHoweverLateItIsRead() throws Exception {
    try (TestBroker broker = new TestBroker(folder.resolve("broker"));
        Operation operation = new Operation(new KafkaAccess(broker.address), "r");
        PlainClient client = new PlainClient(broker.address)) {
      // Days of the dashboard's pings make sure that the samples win the race.
      for (int i = 0; i < 300_000; i++) {
        client.send("control", null, "{\"type\":\"ping\"}");
      }
      operation.playUntil(40, 0);
      operation.flush();
      client.flush();
      Dictionary usual = Simulation.dictionary();
      Dictionary other =
          new Dictionary(
              usual.atoms(), usual.sfreq(), usual.channelNames(), usual.band(), usual.scale(), 9.0);
      Thread.sleep(50);
      client.send(
          "control",
          "r",
          new String(new Publication(DictionaryFile.encode(other), null, null).encode(), UTF_8));
      client.flush();
      Thread.sleep(500);
      operation.playUntil(50, 0);
      operation.flush();
      serve("--kafka", broker.address);
      operation.finish();
      assertThat(
              client
                  .await(
                      "dictionaries",
                      "r",
                      one -> one.path("dictionary").asText().equals(other.id()))
                  .path("onset")
                  .asDouble())
          .isEqualTo(40);
      service.stop();
    }
  }

  /** Sends the undisturbed recording's own records again, repeated and swapped, among bad ones. */
  private void flood(KafkaAccess kafka, List<JsonNode> expected, String flink) throws IOException {
    Random random = new Random(1);
    List<byte[]> samples = PlainClient.raw(service.kafka, "samples", "undisturbed");
    List<byte[]> stimuli = PlainClient.raw(service.kafka, "stimuli", "undisturbed");
    for (int i = 2; i + 3 < samples.size(); i += 3) {
      Collections.swap(samples, i, i + 1);
    }
    List<Future<RecordMetadata>> bad = new ArrayList<>();
    try (KafkaProducer<String, byte[]> producer =
        new KafkaProducer<>(kafka.producer(), new StringSerializer(), new ByteArraySerializer())) {
      for (String topic : List.of("stimuli", "samples")) {
        List<byte[]> good = topic.equals("samples") ? samples : stimuli;
        for (int i = 0; i < good.size(); i++) {
          byte[] value = good.get(i);
          BiFunction<String, byte[], Future<RecordMetadata>> send =
              (key, bytes) ->
                  producer.send(new ProducerRecord<>(kafka.prefix() + topic, key, bytes));
          boolean isBlock = value[0] == 'N';
          byte[] noise = new byte[i % 150 == 0 ? 6 << 20 : random.nextInt(300)];
          random.nextBytes(noise);
          bad.addAll(
              List.of(
                  send.apply("flooded", noise),
                  send.apply("flooded", Arrays.copyOf(value, 1 + random.nextInt(value.length - 1))),
                  send.apply(null, value)));
          if (isBlock || topic.equals("stimuli")) {
            bad.add(send.apply("orphan " + i % 50, value));
          }
          if (isBlock) {
            bad.addAll(
                List.of(
                    send.apply(
                        "flooded",
                        new SampleMessage.Samples(new Block(1L << 40, 0, 32, new float[32]))
                            .encode()),
                    send.apply(
                        "flooded",
                        new SampleMessage.Samples(new Block(128L * i, 0, 31, new float[31]))
                            .encode())));
            bad.add(
                producer.send(
                    new ProducerRecord<>(
                        kafka.name(Topic.STIMULI),
                        "flooded",
                        "{\"type\":\"stimulus\",\"label\":\"tone\",\"onset\":1e9}"
                            .getBytes(UTF_8))));
          }
          assertThat(
                  IntStream.range(0, i + 1 < good.size() ? 1 + random.nextInt(2) : 1)
                      .mapToObj(copy -> send.apply("flooded", value))
                      .toList())
              .isNotEmpty();
        }
      }
    }
    assertThat(Operation.results(kafka, "flooded", true)).isEqualTo(expected);
    Set<String> unaccounted =
        bad.stream()
            .map(sent -> assertDoesNotThrow(() -> sent.get()).toString())
            .collect(Collectors.toCollection(HashSet::new));
    assertThat(unaccounted).hasSizeGreaterThan(4000);
    try (ResultReader reader = new ResultReader(kafka, Set.of(Topic.REJECTED))) {
      while (!unaccounted.isEmpty()) {
        reader
            .poll(Duration.ofSeconds(1))
            .forEach(
                result ->
                    unaccounted.remove(
                        result.json().path("topic").asText()
                            + "-"
                            + result.json().path("partition")
                            + "@"
                            + result.json().path("offset")));
      }
    }
    assertThat(TestCluster.checkpoints(flink).at("/counts/restored").asInt())
        .as("only the savepoint")
        .isOne();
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
    Path keys = folder.resolve("keys.p12");
    Programs.run(
        "",
        Programs.JAVA.resolveSibling("keytool"),
        "-genkeypair",
        "-keyalg",
        "EC",
        "-keystore",
        keys,
        "-storepass",
        SECRET,
        "-dname",
        "CN=localhost",
        "-ext",
        "san=ip:127.0.0.1");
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
