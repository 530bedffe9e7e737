package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Alerts through the job's operators, from simulated samples. */
class AlertsTest {
  private static final int RATE = 128;

  private Bench job;
  private Simulation simulation;
  private Deque<Stimulus> coming;
  private int now;

  private interface Damage {
    float to(int channel, float value);
  }

  private void open(Scenario scenario) throws Exception {
    open(scenario, DictionaryFile.encode(Simulation.dictionary()), true);
  }

  private void open(Scenario scenario, byte[] dictionary, boolean marks) throws Exception {
    simulation = new Simulation(scenario);
    coming = new ArrayDeque<>(simulation.truth().stimuli());
    job =
        new Bench(
            new JobSettings(
                dictionary,
                DetectorSettings.DEFAULTS,
                LearningSettings.DEFAULTS,
                120,
                new WindowSettings(FitSettings.DEFAULTS, 60, 60, List.of()),
                AlertRules.DEFAULTS,
                Duration.ofHours(1)));
    job.sample("r", new SampleMessage.Start(simulation.layout(), marks, ""));
    now = 0;
  }

  private static Scenario scenario(Scenario.Change... changes) {
    return Scenario.ordinary(7, RATE, 900).withChanges(List.of(changes));
  }

  @AfterEach
  void close() throws Exception {
    job.close();
  }

  /** With no damage, the samples are not sent. */
  private void playUntil(int end, Damage damage) throws Exception {
    for (; now < end; now++) {
      Block block = simulation.read(RATE);
      while (!coming.isEmpty() && coming.element().onset() < now + 1) {
        job.stimulus("r", new StimulusMessage.AtOnset(coming.remove(), ""));
      }
      job.stimulus("r", new StimulusMessage.Progress(now + 1, ""));
      for (int i = 0; damage != null && i < block.values().length; i++) {
        block.values()[i] = damage.to(i % 32, block.values()[i]);
      }
      if (damage != null) {
        job.sample("r", new SampleMessage.Samples(block));
      }
    }
  }

  private void playUntil(int end) throws Exception {
    playUntil(end, (channel, value) -> value);
  }

  private List<String> story() {
    return job.on(Topic.ALERTS).stream()
        .map(alert -> alert.path("kind").asText() + " " + alert.path("state").asText())
        .toList();
  }

  private JsonNode last(String branch) {
    return job.on(Topic.WATCH).stream()
        .filter(state -> state.path("branch").asText().equals(branch))
        .reduce((earlier, later) -> later)
        .orElseThrow();
  }

  private List<JsonNode> standing() {
    return Stream.of("windows", "epochs")
        .flatMap(branch -> last(branch).path("alerts").valueStream())
        .toList();
  }

  @Test
  void aLostResponseIsRaisedOnceAndStaysUntilAcknowledgedAcrossRestarts() throws Exception {
    List<List<ObjectNode>> runs = new ArrayList<>();
    for (boolean restarts : new boolean[] {false, true}) {
      open(
          scenario(new Scenario.Change(200, "tone", 0, 0), new Scenario.Change(270, "tone", 1, 0)));
      for (int end = 13; end < 320; end += 13) {
        playUntil(end);
        if (restarts) {
          job.restart(Duration.ZERO);
        }
      }
      runs.add(job.on(Topic.ALERTS));
      if (!restarts) {
        job.close();
      }
    }
    assertThat(runs.get(0)).isEqualTo(runs.get(1));
    assertThat(runs.get(0))
        .filteredOn(alert -> alert.path("atom").asInt() == 3)
        .satisfiesExactly(
            raised -> {
              assertThat(raised.path("time").asDouble()).isBetween(200.0, 260.0);
              assertThat(raised.path("message").asText())
                  .matches(
                      "response to tone: 0\\.\\d+ → 0\\.\\d+ events per stimulus over the last \\d+ stimuli.*");
            },
            cleared -> assertThat(cleared.path("time").asDouble()).isBetween(270.0, 310.0));
    assertThat(story()).containsOnly("response-lost raised", "response-lost cleared");
    assertThat(runs.get(0))
        .filteredOn(alert -> !alert.has("part_of"))
        .satisfiesExactly(
            raised -> assertThat(raised.path("time").asDouble()).isBetween(200.0, 230.0),
            cleared -> assertThat(cleared.path("time").asDouble()).isBetween(270.0, 300.0))
        .allMatch(
            alert ->
                alert.path("alert").asText().equals("response-lost/tone") && !alert.has("atom"));
    assertThat(runs.get(0))
        .filteredOn(alert -> alert.has("atom"))
        .allMatch(alert -> alert.path("part_of").asText().equals("response-lost/tone"));
    assertThat(standing()).hasSize(1);
    job.control("r", new Instruction.Acknowledge("response-lost").encode());
    assertThat(standing()).isEmpty();
  }

  private JsonNode tone() {
    return last("epochs")
        .path("responses")
        .valueStream()
        .filter(one -> one.path("label").asText().equals("tone"))
        .findFirst()
        .orElseThrow();
  }

  @Test
  void aLossWhileItsLabelIsOffIsRaisedOnceThatIsOnAgainAtItsNewPriority() throws Exception {
    open(scenario(new Scenario.Change(100, "tone", 0, 0)));
    playUntil(90);
    job.control("r", new Instruction.Switch("", "tone", false).encode());
    job.control("r", new Instruction.Rule("response-lost.priority", "medium").encode());
    playUntil(140);
    assertThat(story()).isEmpty();
    assertThat(tone().path("watched").asBoolean()).isFalse();
    assertThat(tone().path("reason").asText()).isEqualTo("it is switched off");

    job.control("r", new Instruction.Switch("", "tone", true).encode());
    playUntil(150);
    assertThat(standing())
        .filteredOn(alert -> !alert.has("part_of"))
        .extracting(alert -> alert.path("alert").asText() + " " + alert.path("priority").asText())
        .containsExactly("response-lost/tone medium");
  }

  @Test
  void oneLabelsNewBaselineLeavesAnothersAlertStanding() throws Exception {
    open(scenario(new Scenario.Change(100, "tone", 0, 0)));
    playUntil(130);
    job.control("r", new Instruction.Retake(0, "touch").encode());
    playUntil(140);
    assertThat(story()).containsOnly("response-lost raised");

    job.control("r", new Instruction.Retake(0, "tone").encode());
    playUntil(150);
    assertThat(story()).endsWith("response-lost cleared");
    assertThat(standing()).noneMatch(alert -> alert.path("state").asText().equals("raised"));
  }

  @Test
  void aLimitThatIsChangedDecidesFromThenOn() throws Exception {
    open(scenario());
    playUntil(30);
    job.control("r", new Instruction.Rule("bad-channel.seconds", "5").encode());
    playUntil(45, (channel, value) -> channel == 4 ? 0 : value);

    assertThat(story()).containsExactly("bad-channel raised");
  }

  @Test
  void aLateResponseIsAShiftAndANewBaselineAcceptsIt() throws Exception {
    open(scenario(new Scenario.Change(200, "tone", 1, 0.1)));
    playUntil(240);
    assertThat(story()).containsOnly("latency-shift raised");
    job.control("r", new Instruction.Retake(0).encode());
    playUntil(400);
    assertThat(story())
        .containsOnly("latency-shift raised", "latency-shift cleared")
        .endsWith("latency-shift cleared");
    assertThat(last("epochs").at("/responses/0/baseline_latency").asDouble())
        .isCloseTo(0.28, within(0.015));
    assertThat(last("windows").path("baselines"))
        .anyMatch(
            one ->
                one.path("atom").asInt() == 3
                    && Math.abs(one.path("latency").asDouble() - 0.28) < 0.015);
  }

  @Tag("long")
  @ParameterizedTest
  @CsvSource({
    "cautery,mostly-masked",
    "all leads,bad-channel",
    "central leads,bad-channel",
    "gap,no-signal",
    "stimulator,no-stimuli"
  })
  void aMinuteOfAFaultIsTechnicalOnly(String fault, String kind) throws Exception {
    Scenario scenario =
        fault.equals("stimulator")
            ? scenario(
                new Scenario.Change(300, "tone", 0, 0),
                new Scenario.Change(300, "touch", 0, 0),
                new Scenario.Change(360, "tone", 1, 0),
                new Scenario.Change(360, "touch", 1, 0))
            : scenario();
    open(
        fault.equals("cautery")
            ? scenario.withArtifacts(List.of(new Scenario.Artifact(300, 60, 500)))
            : scenario);
    coming.removeIf(
        stimulus ->
            fault.equals("stimulator") && stimulus.onset() >= 300 && stimulus.onset() < 360);
    playUntil(300);
    assertThat(story()).isEmpty();
    Set<Integer> central = Set.of(6, 10, 11, 14, 15, 16, 19, 20);
    playUntil(
        360,
        fault.equals("gap")
            ? null
            : (channel, value) ->
                fault.equals("all leads")
                        || (fault.equals("central leads") && central.contains(channel))
                    ? 0
                    : value);
    playUntil(fault.equals("cautery") ? 690 : 460);
    assertThat(story()).containsSubsequence(kind + " raised", kind + " cleared");
    assertThat(job.on(Topic.ALERTS))
        .allMatch(alert -> alert.path("class").asText().equals("technical"));
    assertThat(standing()).noneMatch(alert -> alert.path("state").asText().equals("raised"));
  }

  @Test
  void aSpanThatAProducerMarksAsBadIsUnobservedThoughItsSamplesHaveGone() throws Exception {
    open(
        scenario(new Scenario.Change(100, "tone", 0, 0), new Scenario.Change(115, "tone", 1, 0))
            .withArtifacts(List.of()));
    playUntil(100);
    List<Stimulus> held = new ArrayList<>();
    while (coming.element().onset() < 103) {
      held.add(coming.remove());
    }
    job.sample("r", new SampleMessage.Samples(simulation.read(3 * RATE)));
    now = 103;
    job.stimulus(
        "r",
        "{\"type\":\"stimulus\",\"label\":\"BAD_move\",\"onset\":100,\"duration\":16}"
            .getBytes(UTF_8));
    job.restore();
    for (Stimulus stimulus : held) {
      job.stimulus("r", new StimulusMessage.AtOnset(stimulus, ""));
    }
    playUntil(130);
    assertThat(story()).isEmpty();
    assertThat(job.on(Topic.MASKS))
        .map(Results::mask)
        .contains(new Mask(100, 116, "marked", List.of()));
    assertThat(job.on(Topic.RESPONSES))
        .filteredOn(
            trial -> trial.path("onset").asDouble() > 100 && trial.path("onset").asDouble() < 116)
        .isNotEmpty()
        .allMatch(trial -> trial.path("masked").asBoolean());
    assertThat(job.on(Topic.INTENSITIES).get(1).path("observed").asDouble()).isBetween(40.0, 44.0);
  }

  @Test
  void aStoppedStimulatorAndADeadLeadAreToldDuringCalibration() throws Exception {
    open(scenario(), new byte[0], true);
    coming.removeIf(stimulus -> stimulus.onset() > 50);
    playUntil(40);
    playUntil(100, (channel, value) -> channel == 13 ? 0 : value);
    assertThat(job.on(Topic.ACTIVATIONS)).isEmpty();
    assertThat(standing())
        .map(alert -> alert.path("alert").asText())
        .containsExactlyInAnyOrder("bad-channel/T7", "no-stimuli/tone", "no-stimuli/touch");
  }

  @Test
  void stimuliThatComeLateWithNoMarksAreStillJudged() throws Exception {
    open(
        scenario(new Scenario.Change(120, "tone", 0, 0)),
        DictionaryFile.encode(Simulation.dictionary()),
        false);
    for (; now < 175; now++) {
      job.sample("r", new SampleMessage.Samples(simulation.read(RATE)));
      while (coming.element().onset() < now - 12) {
        job.stimulus("r", new StimulusMessage.AtOnset(coming.remove(), ""));
      }
      job.pass(Duration.ofSeconds(1));
    }
    assertThat(story()).containsOnly("response-lost raised");
    job.sample("r", new SampleMessage.End());
    job.pass(Duration.ofSeconds(10));
    job.stimulus("r", new StimulusMessage.AtOnset(coming.remove(), ""));
    assertThat(job.on(Topic.REJECTED)).isEmpty();
  }

  @Test
  void anAcknowledgedLossEndsWithItsPartsAndLeavesNothingThatSounds() throws Exception {
    open(scenario(new Scenario.Change(200, "tone", 0, 0), new Scenario.Change(270, "tone", 1, 0)));
    playUntil(260);
    assertThat(standing()).anyMatch(alert -> alert.has("atom"));
    job.control("r", new Instruction.Acknowledge("response-lost/tone").encode());
    while (standing().stream().anyMatch(alert -> !alert.has("part_of"))) {
      playUntil(now + 1);
    }
    int told = job.on(Topic.ALERTS).size();
    playUntil(now + 6);
    assertThat(standing()).isEmpty();
    playUntil(now + 60);
    assertThat(job.on(Topic.ALERTS).stream().skip(told))
        .allMatch(alert -> alert.path("state").asText().equals("cleared"));
  }

  @Test
  void markersThatComeOnceAreNotRejectedAndShutNoLabelOut() throws Exception {
    open(scenario(new Scenario.Change(120, "tone", 0, 0)));
    for (int i = 0; i < 70; i++) {
      job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(i / 100.0, "comment " + i), ""));
    }
    playUntil(160);
    assertThat(job.on(Topic.REJECTED)).isEmpty();
    assertThat(standing())
        .anyMatch(alert -> alert.path("alert").asText().equals("response-lost/tone"));
    assertThat(last("windows").path("baselines"))
        .anyMatch(one -> one.path("label").asText().equals("tone"));
  }

  @Test
  void aQuietBrainIsSuppression() throws Exception {
    open(scenario());
    playUntil(100);
    playUntil(130, (channel, value) -> value / 10);
    assertThat(story()).contains("suppression raised");
    List<ObjectNode> trends = job.on(Topic.TRENDS);
    assertThat(trends.get(trends.size() - 1).path("suppression_ratio").asDouble())
        .isCloseTo(28 / 63.0, within(0.05));
    playUntil(390);
    assertThat(story()).contains("suppression cleared");
  }

  @Test
  void theWallClockTellsOfSilenceLagAndStoppedMarks() throws Exception {
    open(scenario());
    playUntil(20);
    for (int step = 0; step < 8; step++) {
      job.pass(Duration.ofSeconds(1));
    }
    job.restart(Duration.ofMinutes(1));
    job.pass(Duration.ofMinutes(1));
    assertThat(story()).containsExactly("no-signal raised");
    job.appended = 1000;
    playUntil(21);
    job.appended = 128_000;
    playUntil(22);
    assertThat(story())
        .containsExactly(
            "no-signal raised",
            "no-signal cleared",
            "falling-behind raised",
            "falling-behind cleared");
    for (int step = 0; step < 10; step++) {
      job.appended += 1000;
      job.pass(Duration.ofSeconds(1));
      job.sample("r", new SampleMessage.Samples(simulation.read(RATE)));
    }
    assertThat(story()).endsWith("falling-behind cleared", "no-stimuli raised");
  }
}
