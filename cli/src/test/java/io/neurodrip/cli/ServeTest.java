package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** The live service as a process, with its real broker and cluster. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class ServeTest {
  @TempDir static Path folder;
  private static Service service;

  @BeforeAll
  @Timeout(value = 5, unit = TimeUnit.MINUTES)
  static void serve() throws IOException {
    Outcome.done("simulate", "--out", folder, "--duration", 62, "--sfreq", 200);
    service =
        new Service(
            folder.resolve("scratch"),
            "--kafka-port",
            0,
            "--dictionary",
            folder.resolve("dictionary.npz"),
            "--parallelism",
            1);
  }

  @AfterAll
  static void stopsAndLeavesNothingBehind() throws InterruptedException {
    service.stop();
    assertThat(folder.resolve("scratch").toFile().list())
        .noneMatch(name -> name.startsWith("neurodrip"));
  }

  @Test
  void aPlainClientGetsResultsPastBadRecordsAndAPausedRecording() throws IOException {
    Simulation simulation = new Simulation(Scenario.ordinary(5, 128, 62));
    Block signal = simulation.read(Integer.MAX_VALUE);
    try (PlainClient client = new PlainClient(service.kafka)) {
      client.start("paused", simulation.layout());
      client.samples("paused", signal.slice(0, 2000));
      client.start("or-3", simulation.layout());
      client.send("samples", "or-3", "not JSON");
      for (Stimulus stimulus : simulation.truth().stimuli()) {
        client.send(
            "stimuli",
            "or-3",
            Map.of("type", "stimulus", "label", stimulus.label(), "onset", stimulus.onset()));
      }
      client.samples("or-3", signal);

      JsonNode window =
          client.await("intensities", "or-3", one -> one.path("end").asDouble() == 60);
      assertThat(window.at("/atoms/3/drivers/0/driven").asBoolean()).isTrue();
      assertThat(window.at("/atoms/3/drivers/0/latency").asDouble()).isCloseTo(0.18, within(0.02));
      assertThat(
              client
                  .await("activations", "or-3", one -> one.path("onset").asDouble() > 59)
                  .fieldNames())
          .toIterable()
          .contains("id", "recording", "atom", "amplitude", "dictionary");
      assertThat(client.await("rejected", "or-3", one -> true).path("text").asText())
          .isEqualTo("not JSON");

      client.samples("paused", signal.slice(2000, signal.end()));
      client.send("samples", "paused", "{\"type\":\"end\"}");
      assertThat(
              client
                  .await("status", "paused", one -> one.has("duration"))
                  .path("duration")
                  .asDouble())
          .isEqualTo(62);
    }
  }

  @Test
  @Tag("long")
  void replaysInBlocksOfAnySizeGiveIdenticalResults() throws IOException {
    try (PlainClient client = new PlainClient(service.kafka)) {
      for (int block : List.of(1, 37, 5000)) {
        Outcome.done(
            "replay",
            folder.resolve("recording.edf"),
            "--kafka",
            service.kafka,
            "--recording",
            "b" + block,
            "--block",
            block,
            "--speed",
            block == 37 ? "40" : "max");
      }
      assertThat(client.awaitAll("b1"))
          .hasSizeGreaterThan(100)
          .isEqualTo(client.awaitAll("b37"))
          .isEqualTo(client.awaitAll("b5000"));
    }
  }

  @Test
  void aPublishedDictionaryTakesOverWithNoRestart() throws IOException {
    Simulation simulation = new Simulation(Scenario.ordinary(6, 128, 40));
    Path learned = folder.resolve("learned.npz");
    Outcome.done("learn", folder.resolve("recording.edf"), "--atoms", 3, "--out", learned);
    try (PlainClient client = new PlainClient(service.kafka)) {
      client.start("swap", simulation.layout());
      client.samples("swap", simulation.read(15 * 128));
      String first = client.await("activations", "swap", one -> true).path("dictionary").asText();
      Outcome.done("publish", learned, "--kafka", service.kafka, "--recording", "swap", "--at", 20);
      client.samples("swap", simulation.read(25 * 128));
      assertThat(
              client
                  .await(
                      "activations", "swap", one -> !one.path("dictionary").asText().equals(first))
                  .path("onset")
                  .asDouble())
          .isBetween(20.0, 23.0);
      assertThat(
              client
                  .await("intensities", "swap", one -> one.path("end").asDouble() == 25)
                  .path("start")
                  .asDouble())
          .isEqualTo(20);
    }
  }

  @Test
  void aSecondOf306ChannelsAtFiveKilohertzGetsThrough() throws IOException {
    List<Channel> channels =
        new ArrayList<>(new Simulation(Scenario.ordinary(0, 128, 1)).layout().channels());
    IntStream.range(32, 306).mapToObj(Channel::unnamed).forEach(channels::add);
    try (RecordingPublisher publisher =
            new RecordingPublisher(
                new KafkaAccess(service.kafka), "wide", new Layout(5000, channels), false);
        PlainClient client = new PlainClient(service.kafka)) {
      publisher.samples(new Block(0, Double.NaN, 306, new float[306 * 5000]));
      publisher.end();
      assertThat(
              client
                  .await("status", "wide", one -> one.has("duration"))
                  .path("duration")
                  .asDouble())
          .isEqualTo(1);
    }
  }

  @Test
  @Tag("long")
  void aReplayThatNoJobReadsSaysSo() {
    Path file = folder.resolve("recording.edf");
    Outcome astray =
        Outcome.done(
            "replay", file, "--kafka", service.kafka, "--speed", "max", "--prefix", "astray.");
    assertThat(astray.err()).contains("no job has answered on the topics astray.*");
    Outcome heard = Outcome.done("replay", file, "--kafka", service.kafka, "--speed", "max");
    assertThat(heard.err()).isEmpty();
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void theBrokersThreadsGiveWayToTheJobs() throws IOException {
    Map<String, Integer> niceness = new HashMap<>();
    for (File thread : new File("/proc/" + service.process.pid() + "/task").listFiles()) {
      try {
        String[] stat = Files.readString(thread.toPath().resolve("stat")).split("\\) ", -1);
        niceness.put(
            stat[0].replaceFirst(".*\\((data-plane|coding).*", "$1"),
            Integer.valueOf(stat[stat.length - 1].split(" ", -1)[16]));
      } catch (IOException e) {
        assertThat(thread).doesNotExist();
      }
    }
    assertThat(niceness.get("data-plane")).isEqualTo(Math.min(19, niceness.get("coding") + 10));
  }

  @Test
  void aPortInUseIsNamed() {
    Outcome second =
        Outcome.of(
            "serve",
            "--port",
            0,
            "--kafka-port",
            service.kafka.replaceFirst(".*:", ""),
            "--dictionary",
            folder.resolve("dictionary.npz"));
    assertThat(second.status()).isEqualTo(2);
    assertThat(second.err()).contains("choose another with --kafka-port");
  }
}
