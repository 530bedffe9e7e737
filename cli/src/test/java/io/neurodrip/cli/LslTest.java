package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.lsl.Bridge;
import io.neurodrip.connectors.lsl.Discovery;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The LSL bridge and the result streams, against a running job. */
@Tag("long")
class LslTest extends Served {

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
          var cue =
              client.await(
                  "previews",
                  "amp",
                  one ->
                      one.path("label").asText().equals("tön")
                          && Math.abs(one.path("onset").asDouble() - onset) < 1);
          assertThat(cue.path("onset").asDouble()).isCloseTo(onset, within(0.002));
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
}
