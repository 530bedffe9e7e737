package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Clients of a running job that know only its topics: a device, the examples and {@code train}. */
@Tag("long")
class ClientsTest extends Served {

  @Test
  void aDeviceWhoseCounterRestartsLosesNothing() throws Exception {
    Path folder = TestData.path("field/live-counter-restarts");
    try (PlainClient client = new PlainClient(service.kafka)) {
      for (String line : Files.readAllLines(folder.resolve("samples.jsonl"))) {
        client.send("samples", "restarts", line);
      }
      client.await(
          "status",
          "restarts",
          status -> status.path("message").asText().contains("counter began again"));
      assertThat(
              client
                  .await("status", "restarts", status -> status.has("duration"))
                  .path("duration")
                  .asDouble())
          .isEqualTo(40);
      assertThat(client.on("rejected", "restarts")).isEmpty();
    }
  }

  @Test
  void theLogDoesNotCallAFailedRecordingFinished() throws Exception {
    Simulation simulation = new Simulation(Scenario.ordinary(7, 128, 22));
    Block whole = simulation.read(Integer.MAX_VALUE);
    try (PlainClient client = new PlainClient(service.kafka)) {
      for (Block signal : List.of(whole.slice(0, 2 * 128), whole)) {
        client.start("twice", simulation.layout());
        client.samples("twice", signal);
        client.send("samples", "twice", "{\"type\":\"end\"}");
      }
    }
    Path log = Service.log(folder.resolve("scratch"));
    while (!Files.readString(log).contains("twice: finished after 22.0 s")) {
      Thread.sleep(100);
    }
    assertThat(Files.readString(log))
        .contains("twice: cannot be coded")
        .containsOnlyOnce("twice: finished");
  }

  @Test
  void trainFollowsATrainingInTheStreamAndSavesItsDecoder() throws Exception {
    Path file = folder.resolve("live.npz");
    Object[] train = {"train", "--kafka", service.kafka, "--recording", "trains", "--out", file};
    Function<List<Object>, Outcome> with =
        more -> Outcome.of(Stream.concat(Arrays.stream(train), more.stream()).toArray());
    assertThat(with.apply(List.of("--classes", "touch,tone")).err())
        .contains("trains is not running");
    try (Operation operation = new Operation(new KafkaAccess(service.kafka), "trains");
        PlainClient client = new PlainClient(service.kafka)) {
      operation.playUntil(1, 0);
      client.await("status", "trains", status -> true);
      CompletableFuture<Outcome> training =
          CompletableFuture.supplyAsync(
              () ->
                  with.apply(
                      List.of("--classes", "touch,tone", "--channels", "Cz,Pz", "--after", 40)));
      for (int second = 2; !training.isDone() && second < Operation.SECONDS; second++) {
        operation.playUntil(second, 50);
      }
      assertThat(training.join().out()).contains("has taken over", "AUC");
      byte[] saved = Files.readAllBytes(file);
      Files.delete(file);
      assertThat(with.apply(List.of("--finish")).status()).isZero();
      assertThat(file).hasBinaryContent(saved);
      operation.finish();
      assertThat(client.await("decisions", "trains", one -> true).path("decoder").asText())
          .isEqualTo(ModelFile.read(file).scorer().id());
      try (InputStream page =
          URI.create(service.dashboard + "api/decoder?recording=trains").toURL().openStream()) {
        assertThat(page.readAllBytes()).isEqualTo(saved);
      }
    }
  }

  private static String example(String name, String id) throws Exception {
    Path file = Programs.PROJECT.resolve("examples").resolve(name);
    return name.endsWith(".java")
        ? Programs.run(
            "",
            Programs.JAVA,
            "-cp",
            System.getProperty("java.class.path"),
            file,
            service.kafka,
            id)
        : Programs.run("", Programs.python("confluent_kafka"), file, service.kafka, id);
  }

  /**
   * The two clients put this id in different partitions, where its first use has the higher
   * offsets.
   */
  @Test
  void theExamplesFindTheirOwnResponseUnderAnIdThatWasUsedBefore() throws Exception {
    String id = "example";
    try (PlainClient client = new PlainClient(service.kafka)) {
      client.start(id, new Simulation(Scenario.ordinary(7, 128, 2)).layout());
      client.send("samples", id, "{\"type\":\"end\"}");
      client.await("status", id, status -> status.has("duration"));
      List<String> found = new ArrayList<>();
      for (String producer : List.of("Producer.java", "producer.py")) {
        example(producer, id);
        String python = example("consumer.py", id);
        assertThat(python).containsPattern("30 s: tone drives atom \\d at 0[.,](2[6-9]|3[0-4]) s");
        assertThat(example("Consumer.java", id).replace(',', '.')).contains(python);
        found.add(
            TestCluster.get(
                    service.dashboard.replaceAll("http://|/$", ""), "api/detail?recording=" + id)
                .at("/window/id")
                .asText());
      }
      assertThat(found)
          .doesNotHaveDuplicates()
          .allMatch(window -> window.contains("/intensities/"));
    }
  }
}
