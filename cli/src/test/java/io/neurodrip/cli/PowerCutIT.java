package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The broker's log loses its last records, which the job has already read. */
@Tag("long")
class PowerCutIT extends Deployed {
  @Test
  void theRunningTakeGoesOnWithAGapAndKeepsItsBaseline() throws Exception {
    Path state = folder.resolve("state");
    Object[] options = {
      "--state", state, "--kafka-port", Programs.freeBlock(1), "--checkpoint-interval", 1
    };
    KafkaAccess kafka = serve(options);
    try (Operation earlier = new Operation(kafka, "r")) {
      earlier.finish();
    }
    Operation.results(kafka, "r", false);
    List<String> oldAlerts = alertIds(kafka);
    try (Operation operation = new Operation(kafka, "r");
        PlainClient client = new PlainClient(service.kafka)) {
      playAndCut(operation, kafka, state.resolve("kafka"), this::kill);
      serve(options);
      operation.skipUntil(160);
      operation.playUntil(165, 0);
      JsonNode gap =
          client.await("masks", "r", mask -> isGap(mask) && mask.path("duration").asDouble() > 5);
      assertThat(gap.toString()).contains("\"onset\":150.0,\"duration\":10.0");
      operation.finish();
      String take = gap.path("id").asText().split("/", -1)[1];
      JsonNode loss =
          client.await(
              "alerts", "r", alert -> isLoss(alert) && alert.path("id").asText().contains(take));
      assertThat(loss.path("time").asDouble()).isBetween(160.0, 240.0);
      assertThat(alertIds(kafka))
          .filteredOn(id -> !id.contains(take))
          .containsExactlyElementsOf(oldAlerts);
      assertThat(client.await("status", "r", PowerCutIT::isNotice).path("message").asText())
          .contains("neurodrip.samples");
    }
    assertThat(Files.readString(Service.log(folder.resolve("service"))))
        .contains("records of neurodrip.stimuli", "records of neurodrip.control");
  }

  @Test
  void whatAPublisherSendsBeforeTheJobIsBackIsNotSkipped() throws Exception {
    Path state = folder.resolve("state");
    Object[] options = {
      "--state", state, "--kafka-port", Programs.freeBlock(1), "--checkpoint-interval", 1
    };
    KafkaAccess kafka = serve(options);
    try (Operation operation = new Operation(kafka, "r");
        PlainClient client = new PlainClient(service.kafka)) {
      playAndCut(operation, kafka, state.resolve("kafka"), this::kill);
      // These wait in the producer, and take the lost records' offsets as soon as the broker is up.
      CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> finish(operation));
      serve(options);
      sending.join();
      client.await("status", "r", status -> status.has("duration"));
      client.await("status", "r", PowerCutIT::isNotice);
      client.awaitAll("r");
      assertThat(client.on("masks", "r")).isNotEmpty().noneMatch(PowerCutIT::isGap);
      client.await("alerts", "r", PowerCutIT::isLoss);
    }
  }

  @Test
  void aJobThatOutlivesItsBrokerGoesOnToo() throws Exception {
    try (TestBroker broker = new TestBroker(folder.resolve("broker"))) {
      KafkaAccess kafka = serve("--kafka", broker.address, "--checkpoint-interval", 1);
      try (Operation operation = new Operation(kafka, "r");
          PlainClient client = new PlainClient(broker.address)) {
        playAndCut(operation, kafka, folder.resolve("broker/log"), broker::kill);
        broker.start();
        operation.finish();
        client.await("status", "r", PowerCutIT::isNotice);
        client.awaitAll("r");
        assertThat(client.on("masks", "r")).isNotEmpty().noneMatch(PowerCutIT::isGap);
        client.await("alerts", "r", PowerCutIT::isLoss);
      }
      service.stop();
    }
  }

  private void kill() {
    service.process.destroyForcibly().onExit().join();
  }

  private static void finish(Operation operation) {
    try {
      operation.finish();
    } catch (InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Plays 150 s into a checkpoint, and takes the last 40 s out of the log of each input topic. */
  private static void playAndCut(Operation operation, KafkaAccess kafka, Path log, Runnable kill)
      throws Exception {
    operation.playUntil(110, 0);
    operation.flush();
    Map<Path, Long> sizes = new HashMap<>();
    try (Stream<Path> files = Files.walk(log)) {
      for (Path file : files.filter(PowerCutIT::isInputSegment).toList()) {
        sizes.put(file, Files.size(file));
      }
    }
    operation.playUntil(150, 0);
    operation.flush();
    try (PlainClient client = new PlainClient(kafka.servers())) {
      for (int i = 0; i < 40; i++) {
        client.send("control", null, Map.of("type", "ping", "echo", "lost"));
      }
    }
    awaitCheckpointOfAll(kafka);
    kill.run();
    for (Map.Entry<Path, Long> size : sizes.entrySet()) {
      try (FileChannel file = FileChannel.open(size.getKey(), StandardOpenOption.WRITE)) {
        // The few bytes more leave a torn record at the end.
        file.truncate(size.getValue() + 20);
      }
    }
  }

  private static boolean isInputSegment(Path file) {
    return file.toString().matches(".*neurodrip\\.(samples|stimuli|control)-\\d+.\\d+\\.log");
  }

  /** The job commits its offsets when a checkpoint is complete. */
  private static void awaitCheckpointOfAll(KafkaAccess kafka) throws Exception {
    Map<TopicPartition, OffsetSpec> inputs = new HashMap<>();
    IntStream.range(0, 8)
        .forEach(
            i -> inputs.put(new TopicPartition(kafka.name(Topic.SAMPLES), i), OffsetSpec.latest()));
    Stream.of(Topic.STIMULI, Topic.CONTROL)
        .forEach(
            topic -> inputs.put(new TopicPartition(kafka.name(topic), 0), OffsetSpec.latest()));
    try (Admin admin = Admin.create(kafka.consumer())) {
      for (var end : admin.listOffsets(inputs).all().get().entrySet()) {
        while (admin
                .listConsumerGroupOffsets("neurodrip.job")
                .partitionsToOffsetAndMetadata()
                .get()
                .getOrDefault(end.getKey(), new OffsetAndMetadata(0))
                .offset()
            < end.getValue().offset()) {
          Thread.sleep(100);
        }
      }
    }
  }

  private static List<String> alertIds(KafkaAccess kafka) {
    return PlainClient.raw(kafka.servers(), "alerts", "r").stream()
        .map(value -> Json.parse(value).path("id").asText())
        .toList();
  }

  private static boolean isGap(JsonNode mask) {
    return mask.path("reason").asText().equals("gap");
  }

  private static boolean isLoss(JsonNode alert) {
    return alert.path("kind").asText().equals("response-lost");
  }

  private static boolean isNotice(JsonNode status) {
    return status.path("message").asText().contains("power cut");
  }
}
