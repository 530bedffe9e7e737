package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Block;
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
import java.util.concurrent.Future;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** A job that starts from a savepoint, or behind its topics, gives the same results. */
@Tag("long")
class ResumingIT extends Deployed {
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
    String flink = Files.readString(state.resolve("flink.address")).strip();
    flood(kafka, expected, flink);
    try (Operation running = new Operation(kafka, "running")) {
      // Flink reads its metrics anew only every 10 s, and less silence than that ends a recording
      // here.
      for (int second = 1; metric(flink, "recordings") == 0; second++) {
        running.playUntil(second, 500);
      }
      assertThat(metric(flink, "recordings")).isOne();
    }
    assertThat(metric(flink, "samples")).isGreaterThanOrEqualTo(128.0 * Operation.SECONDS);
    assertThat(metric(flink, "rejected")).isGreaterThan(2000);
    assertThat(metric(flink, "maskedMillis")).isBetween(1000.0, 100_000.0);
    assertThat(metric(flink, "masks")).isLessThan(metric(flink, "activations"));
    assertThat(metric(flink, "solverNanos")).isGreaterThan(1e6);
  }

  @Test
  void goingBackToASavepointRepeatsALaterRecordingAndItsTakeover() throws Exception {
    Path state = folder.resolve("state");
    KafkaAccess kafka = serve("--state", state, "--kafka-port", 0, "--checkpoint-interval", 1);
    String savepoint =
        Outcome.done("savepoint", "--state", state, "--out", folder.resolve("saved")).out().strip();
    try (Operation operation = new Operation(kafka, "r");
        PlainClient client = new PlainClient(service.kafka);
        Admin admin = Admin.create(kafka.consumer())) {
      publishAfter40Seconds(operation, client);
      client.await("status", "r", status -> status.path("state").asText().equals("published"));
      operation.playUntil(60, 0);
      client.await("intensities", "r", window -> window.path("end").asInt() == 50);
      awaitCommitOfAll(admin, new TopicPartition(kafka.name(Topic.CONTROL), 0));
    }
    service.stop();
    serve("--state", state, "--kafka-port", 0, "--savepoint", savepoint);
    try (PlainClient client = new PlainClient(service.kafka)) {
      Supplier<List<ObjectNode>> windows =
          () ->
              client.on("intensities", "r").stream()
                  .filter(one -> one.path("end").asInt() == 50)
                  .toList();
      client.await("intensities", "r", window -> windows.get().size() > 1);
      assertThat(windows.get().get(0).path("start").asInt()).isEqualTo(40);
      assertThat(windows.get().get(1)).isEqualTo(windows.get().get(0));
      assertThat(client.on("rejected", "r")).isEmpty();
    }
  }

  private static void awaitCommitOfAll(Admin admin, TopicPartition partition) throws Exception {
    long end =
        admin
            .listOffsets(Map.of(partition, OffsetSpec.latest()))
            .partitionResult(partition)
            .get()
            .offset();
    while (admin
            .listConsumerGroupOffsets("neurodrip.job")
            .partitionsToOffsetAndMetadata()
            .get()
            .getOrDefault(partition, new OffsetAndMetadata(0))
            .offset()
        < end) {
      Thread.sleep(100);
    }
  }

  /** Returns the dictionary's id. */
  private static String publishAfter40Seconds(Operation operation, PlainClient client)
      throws Exception {
    // Days of the dashboard's pings make sure that the samples win the race after a start.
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
    return other.id();
  }

  /** As after a crash, the job meets samples and control records that have all been waiting. */
  @Test
  void aDictionaryAndABaselineTakeEffectWhereTheyWereSentHoweverLateTheyAreRead() throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0);
        Operation operation = new Operation(new KafkaAccess(broker.address()), "r");
        PlainClient client = new PlainClient(broker.address())) {
      String published = publishAfter40Seconds(operation, client);
      operation.playUntil(50, 0);
      operation.flush();
      client.send("control", "r", "{\"type\":\"baseline\"}");
      client.flush();
      Thread.sleep(500);
      operation.finish();
      serve("--kafka", broker.address());
      assertThat(
              client
                  .await(
                      "dictionaries", "r", one -> one.path("dictionary").asText().equals(published))
                  .path("onset")
                  .asDouble())
          .isEqualTo(40);
      assertThat(
              client
                  .await(
                      "watch", "r", state -> state.path("ended").asBoolean() && state.has("since"))
                  .path("since")
                  .asDouble())
          .isEqualTo(50);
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

  /** The sum over subtasks of one of Flink's metrics of the coding operator. */
  private static double metric(String flink, String name) {
    String job = "jobs/" + TestCluster.get(flink, "jobs").at("/jobs/0/id").asText();
    return TestCluster.get(flink, job)
        .path("vertices")
        .valueStream()
        .map(
            vertex ->
                job
                    + "/vertices/"
                    + vertex.path("id").asText()
                    + "/subtasks/metrics?get=coding.neurodrip."
                    + name)
        .mapToDouble(route -> TestCluster.get(flink, route).at("/0/sum").asDouble())
        .sum();
  }
}
