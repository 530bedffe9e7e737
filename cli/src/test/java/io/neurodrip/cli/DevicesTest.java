package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.lsl.Bridge;
import io.neurodrip.connectors.lsl.Discovery;
import io.neurodrip.connectors.numpy.internal.ModelFile;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The LSL bridge and the examples, against a running job. */
@Timeout(value = 4, unit = TimeUnit.MINUTES)
@Tag("long")
class DevicesTest {
  @TempDir static Path folder;
  private static final int LSL_OUT = Programs.freeBlock(33);
  private static Service service;

  @BeforeAll
  @Timeout(value = 4, unit = TimeUnit.MINUTES)
  static void serve() throws IOException {
    service =
        new Service(
            folder.resolve("scratch"),
            "--kafka-port",
            0,
            "--parallelism",
            1,
            "--atoms",
            2,
            "--lsl-out",
            "--lsl-port",
            LSL_OUT);
  }

  @AfterAll
  static void stop() throws InterruptedException {
    service.stop();
  }

  private static void push(TestOutlet amplifier, int from, int to) throws IOException {
    for (int n = from; n < to; n++) {
      amplifier.push(n % 10 == 0 ? 100 + n / 250.0 : Double.NaN, new float[] {n, -n / 8f});
    }
  }

  @Test
  void theBridgeKeepsEveryValueAndTimeThroughALossAndARestart() throws Exception {
    int port = Programs.freeBlock(33);
    try (TestOutlet cues = new TestOutlet("cues", false, port + 2, -777.25);
        PlainClient client = new PlainClient(service.kafka)) {
      Process bridge;
      try (TestOutlet amplifier = new TestOutlet("amp", true, port + 1, 5000.5)) {
        assertThat(Outcome.done("lsl", "--list", "--lsl-port", port).out())
            .containsPattern("amp +EEG +2 +250")
            .contains("cues");
        assertThat(
                Outcome.of(
                        "lsl",
                        "--kafka",
                        service.kafka,
                        "--lsl-port",
                        port,
                        "--stream",
                        "other",
                        "--wait",
                        1)
                    .err())
            .contains("named other among amp, cues");
        bridge =
            Service.start(
                folder.resolve("bridge"),
                Main.class,
                "lsl",
                "--kafka",
                service.kafka,
                "--lsl-port",
                port);
        cues.push(102.5, "tön");
        push(amplifier, 0, 1000);
        push(amplifier, 1100, 2000);
      }
      try (TestOutlet again = new TestOutlet("amp", true, port + 3, 12)) {
        again.sourceId = "made up anew";
        cues.push(113.25, "tön");
        push(again, 3000, 4000);
        for (double onset : List.of(2.5, 13.25)) {
          client.await(
              "previews",
              "amp",
              one ->
                  one.path("label").asText().equals("tön")
                      && Math.abs(one.path("onset").asDouble() - onset) < 0.002);
        }
        client.await("previews", "amp", one -> one.path("onset").asDouble() > 15.4);
        bridge.destroy();
        assertThat(bridge.waitFor(1, TimeUnit.MINUTES)).isTrue();
      }
    }
    List<SampleMessage> sent =
        PlainClient.raw(service.kafka, "samples", "amp").stream()
            .map(SampleMessage::decode)
            .toList();
    assertThat(sent).endsWith(new SampleMessage.End());
    assertThat(((SampleMessage.Start) sent.get(0)).layout().channels())
        .startsWith(new Channel("Cz", ChannelType.EEG, "uV"));
    assertThat(
            sent.stream()
                .filter(SampleMessage.Samples.class::isInstance)
                .map(message -> ((SampleMessage.Samples) message).block())
                .flatMap(
                    block ->
                        IntStream.range(0, block.samples())
                            .mapToObj(
                                t ->
                                    List.of(
                                        (float) (block.first() + t),
                                        block.values()[2 * t],
                                        block.values()[2 * t + 1]))))
        .isEqualTo(
            IntStream.range(0, 4000)
                .filter(n -> n / 100 != 10 && n / 1000 != 2)
                .mapToObj(n -> List.of((float) n, (float) n, -n / 8f))
                .toList());
  }

  @Test
  void onlyTheLabsSessionIsFoundAndItRepliesInLslsPorts() throws Exception {
    int port = Programs.freeBlock(33);
    try (TestOutlet ours = new TestOutlet("ours", true, port + 1, 0);
        TestOutlet theirs = new TestOutlet("theirs", true, port + 2, 0)) {
      ours.session = "room-2";
      ProcessBuilder list =
          Service.command(folder.resolve("list"), Main.class, "lsl", "--list", "--lsl-port", port);
      list.environment()
          .put(
              "LSLAPICFG",
              Files.writeString(
                      folder.resolve("lab.cfg"), "; ours\r\n[lab]\r\nSessionID = room-2\r\n")
                  .toString());
      assertThat(new String(list.start().getInputStream().readAllBytes(), UTF_8))
          .contains("ours")
          .doesNotContain("theirs");
      assertThat(Outcome.done("lsl", "--list", "--lsl-port", port, "--session", "default").out())
          .contains("theirs")
          .doesNotContain("ours");
      assertThat(theirs.replyPort).isBetween(port + 1, port + 32);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"no source ids", "another host", "other channels", "seen beside it"})
  void aStreamThatMayBeAnotherDeviceIsNotJoined(String doubt) throws Exception {
    int port = Programs.freeBlock(33);
    List<String> notices = new CopyOnWriteArrayList<>();
    Discovery discovery = Discovery.of(List.of(), false, port, "default");
    try (TestOutlet other = new TestOutlet("twin", true, port + 2, 0)) {
      other.session = "not yet";
      other.sourceId = doubt.equals("no source ids") ? "" : "t";
      other.host = doubt.equals("another host") ? "other rig" : other.host;
      other.secondChannel = doubt.equals("other channels") ? "Oz" : other.secondChannel;
      Bridge bridge;
      try (TestOutlet first = new TestOutlet("twin", true, port + 1, 0)) {
        first.sourceId = other.sourceId.isEmpty() ? "" : first.sourceId;
        bridge =
            new Bridge(
                new Bridge.Plan(
                    discovery,
                    discovery.find(Duration.ofMillis(300)).get(0),
                    List.of(),
                    "uV",
                    layout ->
                        new RecordingPublisher(
                            new KafkaAccess(service.kafka), doubt, layout, false)),
                notices::add);
        other.session = doubt.equals("seen beside it") ? "default" : other.session;
        bridge.tend();
        bridge.tend();
      }
      other.session = "default";
      while (!other.isJoined()
          && notices.stream().noneMatch(notice -> notice.contains("is not joined"))) {
        bridge.tend();
      }
      bridge.close();
      assertThat(other.isJoined()).isFalse();
    }
  }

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
  void aTriggerChannelThatIsNamedGivesStimuliAtItsSamples() throws Exception {
    int port = Programs.freeBlock(33);
    Path scratch = folder.resolve("triggers");
    try (TestOutlet amplifier = new TestOutlet("wired", true, port + 1, 0);
        PlainClient client = new PlainClient(service.kafka)) {
      Process bridge =
          Service.start(
              scratch,
              Main.class,
              "lsl",
              "--kafka",
              service.kafka,
              "--lsl-port",
              port,
              "--markers",
              "pz",
              "--markers",
              "later");
      for (int n = 0; n < 1000; n++) {
        amplifier.push(
            100 + n / 250.0,
            new float[] {n % 17, n % 250 >= 125 && n % 250 < 130 ? 7 + n % 500 / 250 : 0});
      }
      client.await(
          "previews",
          "wired",
          one -> one.path("label").asText().equals("8") && one.path("onset").asDouble() == 3.5);
      bridge.destroy();
      assertThat(bridge.waitFor(1, TimeUnit.MINUTES)).isTrue();
    }
    assertThat(PlainClient.raw(service.kafka, "stimuli", "wired"))
        .map(value -> ((StimulusMessage.AtOnset) StimulusMessage.decode(value)).stimulus())
        .containsExactly(
            new Stimulus(0.5, "7"),
            new Stimulus(1.5, "8"),
            new Stimulus(2.5, "7"),
            new Stimulus(3.5, "8"));
    assertThat(Files.readString(Service.log(scratch)))
        .contains("taking stimuli from channel Pz", "no channel or marker stream later")
        .doesNotContain("marker stream pz");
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

  /** The bridge is the inlet here: it takes the selections for a signal's markers. */
  @Test
  void theSpellerSpellsAndItsSelectionsGoOutOnLsl() throws Exception {
    assertThat(Outcome.done("lsl", "--list", "--lsl-port", LSL_OUT, "--session", "default").out())
        .contains(
            "neurodrip-decisions",
            "neurodrip-selections",
            "neurodrip-alerts",
            "neurodrip-activations");
    assertThat(Outcome.done("lsl", "--list", "--lsl-port", LSL_OUT, "--session", "another").out())
        .contains("No streams");
    Discovery discovery = Discovery.of(List.of(), false, LSL_OUT, "default");
    try (TestOutlet amplifier = new TestOutlet("loop", true, LSL_OUT + 1, 0);
        Bridge bridge =
            new Bridge(
                new Bridge.Plan(
                    discovery,
                    discovery.find(Duration.ofMillis(500)).get(0),
                    List.of("neurodrip-selections"),
                    "uV",
                    layout ->
                        new RecordingPublisher(
                            new KafkaAccess(service.kafka), "loop", layout, false)),
                notice -> {})) {
      bridge.tend();
      assertThat(amplifier.isJoined()).isTrue();
      double before = (double) System.nanoTime() / 1e9;
      assertThat(
              Programs.run(
                  "",
                  Programs.python("confluent_kafka"),
                  Programs.PROJECT.resolve("examples/speller.py"),
                  "hi",
                  "--speed",
                  20,
                  "--kafka",
                  service.kafka))
          .contains("spelled: HI");
      assertThat(
              PlainClient.raw(service.kafka, "stimuli", "loop").stream()
                  .map(value -> (StimulusMessage.AtTime) StimulusMessage.decode(value)))
          .allMatch(
              marker ->
                  marker.time() > before - 60 && marker.time() < (double) System.nanoTime() / 1e9)
          .map(marker -> marker.label().substring(0, 1))
          .containsExactly("H", "I");
    }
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
