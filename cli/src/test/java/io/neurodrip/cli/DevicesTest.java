package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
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
  private static Service service;

  @BeforeAll
  @Timeout(value = 4, unit = TimeUnit.MINUTES)
  static void serve() throws IOException {
    service =
        new Service(folder.resolve("scratch"), "--kafka-port", 0, "--parallelism", 1, "--atoms", 2);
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

  @ParameterizedTest
  @ValueSource(strings = {"python", "java"})
  void theExamplesFindTheirOwnResponse(String language) throws Exception {
    String output = "";
    for (String example : List.of("Producer", "Consumer")) {
      Path examples = Programs.PROJECT.resolve("examples");
      output =
          language.equals("java")
              ? Programs.run(
                  "",
                  Programs.JAVA,
                  "-cp",
                  System.getProperty("java.class.path"),
                  examples.resolve(example + ".java"),
                  service.kafka,
                  language)
              : Programs.run(
                  "",
                  Programs.python("confluent_kafka"),
                  examples.resolve(example.toLowerCase(Locale.ROOT) + ".py"),
                  service.kafka,
                  language);
    }
    assertThat(output).containsPattern("30 s: tone drives atom \\d at 0[.,](2[6-9]|3[0-4]) s");
  }
}
