package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OperatorsTest {
  private static final JobSettings SETTINGS =
      new JobSettings(
          DictionaryFile.encode(Simulation.dictionary()),
          DetectorSettings.DEFAULTS,
          LearningSettings.DEFAULTS,
          120,
          new WindowSettings(FitSettings.DEFAULTS, 20, 5, List.of()),
          AlertRules.DEFAULTS,
          Duration.ofHours(1));
  private static final Simulation SIMULATION =
      new Simulation(
          Scenario.ordinary(1, 128, 42).withArtifacts(List.of(new Scenario.Artifact(25, 1, 300))));
  private static final Block SIGNAL = SIMULATION.read(Integer.MAX_VALUE);
  private static final List<Stimulus> STIMULI = SIMULATION.truth().stimuli();
  private static final List<Topic> RESULTS =
      List.of(Topic.ACTIVATIONS, Topic.MASKS, Topic.INTENSITIES);

  private Bench job;

  @BeforeEach
  void open() throws Exception {
    job = new Bench(SETTINGS);
  }

  @AfterEach
  void close() throws Exception {
    job.close();
  }

  private void start(boolean promises, String take) throws Exception {
    job.sample("r", new SampleMessage.Start(SIMULATION.layout(), promises, take));
  }

  private void seconds(int from, int to) throws Exception {
    for (long s = from; s < to; s++) {
      job.sample(
          "r",
          new SampleMessage.Samples(
              new Block(
                  128 * s,
                  5000.0 + (double) s,
                  32,
                  SIGNAL.slice(128 * s, 128 * s + 128).values())));
    }
  }

  private void stimuli(String take) throws Exception {
    for (Stimulus stimulus : STIMULI) {
      job.stimulus("r", new StimulusMessage.AtOnset(stimulus, take));
    }
    job.stimulus("r", new StimulusMessage.Progress(100, take));
  }

  private void end() throws Exception {
    job.sample("r", new SampleMessage.End());
  }

  private void assertSameAsUndisturbed() throws Exception {
    Bench disturbed = job;
    disturbed.close();
    open();
    start(true, "");
    stimuli("");
    seconds(0, 42);
    end();
    for (Topic topic : RESULTS) {
      assertThat(disturbed.on(topic)).isNotEmpty().isEqualTo(job.on(topic));
    }
  }

  private List<Double> windowEnds() {
    return job.on(Topic.INTENSITIES).stream().map(window -> window.path("end").asDouble()).toList();
  }

  @Test
  void restartsChangeNoResultAndNoId() throws Exception {
    stimuli("");
    job.restart(Duration.ofMinutes(1));
    start(true, "");
    for (int s = 0; s < 42; s += 6) {
      seconds(s, s + 6);
      job.restart(Duration.ofMinutes(1));
    }
    end();
    job.pass(Duration.ofSeconds(10));
    assertThat(job.held()).isZero();
    assertSameAsUndisturbed();
  }

  @Test
  void amongManyRecordingsResultsWaitAMomentButNeverPastACheckpoint() throws Exception {
    job.maxRecordings = 8;
    job.restore();
    start(true, "");
    stimuli("");
    for (int other = 0; other < 7; other++) {
      job.sample("other " + other, new SampleMessage.Start(SIMULATION.layout(), true, ""));
    }
    seconds(0, 20);
    assertThat(job.on(Topic.ACTIVATIONS)).isEmpty();
    job.pass(Duration.ofMillis(20));
    assertThat(job.on(Topic.ACTIVATIONS)).isNotEmpty();
    seconds(20, 30);
    job.restore();
    assertThat(windowEnds()).contains(25.0);
    seconds(30, 42);
    end();
    job.pass(Duration.ofMillis(300));
    job.pass(Duration.ofMillis(300));
    assertSameAsUndisturbed();
  }

  @Test
  void promisedStimuliAreWaitedForEvenAcrossAnOutage() throws Exception {
    start(true, "");
    seconds(0, 42);
    end();
    job.restart(Duration.ofMinutes(5));
    job.pass(Duration.ofSeconds(4));
    assertThat(windowEnds()).isEmpty();
    stimuli("");
    assertSameAsUndisturbed();
  }

  @Test
  void afterARestartTheSourceOfStimuliIsGivenTimeToStart() throws Exception {
    start(true, "");
    job.stimulus("r", new StimulusMessage.Progress(12, ""));
    seconds(0, 22);
    job.restart(Duration.ofMinutes(5));
    job.pass(Duration.ofSeconds(25));
    assertThat(windowEnds()).containsExactly(5.0, 10.0);
    job.pass(Duration.ofSeconds(6));
    assertThat(windowEnds()).containsExactly(5.0, 10.0, 15.0, 20.0);
  }

  @Test
  void windowsGoOnWhenTheMarksStop() throws Exception {
    start(true, "");
    job.stimulus("r", new StimulusMessage.Progress(12, ""));
    seconds(0, 22);
    assertThat(windowEnds()).containsExactly(5.0, 10.0);
    job.pass(Duration.ofSeconds(5));
    assertThat(windowEnds()).containsExactly(5.0, 10.0, 15.0, 20.0);
  }

  @Test
  void withNoMarksWindowsCloseAfterAGraceAndLateStimuliCountLater() throws Exception {
    start(false, "");
    seconds(0, 12);
    assertThat(windowEnds()).isEmpty();
    job.pass(Duration.ofSeconds(1));
    job.pass(Duration.ofSeconds(1));
    job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(3, "late"), ""));
    seconds(12, 17);
    job.pass(Duration.ofSeconds(1));
    assertThat(job.on(Topic.INTENSITIES))
        .extracting(window -> window.at("/atoms/0/drivers/0/stimuli").asInt())
        .containsExactly(0, 0, 1);
  }

  @Test
  void stimuliByTimeLandOnTheSampleClock() throws Exception {
    start(false, "");
    for (Stimulus stimulus : STIMULI) {
      job.stimulus("r", new StimulusMessage.AtTime(stimulus.label(), 5000 + stimulus.onset(), ""));
    }
    seconds(0, 42);
    end();
    job.pass(Duration.ofSeconds(1));
    assertSameAsUndisturbed();
  }

  @ParameterizedTest
  @ValueSource(doubles = {-4000, 300, 7200, 1.8e9})
  void stimuliOnAnotherClockRaiseAnAlertUntilTheyAgree(double ahead) throws Exception {
    start(false, "");
    for (int s = 0; s < 30; s++) {
      job.appended = 1000L * (s + 1);
      job.stimulus("r", new StimulusMessage.AtTime("tone", 5000.5 + s + (s < 15 ? ahead : 0), ""));
      seconds(s, s + 1);
    }
    assertThat(job.on(Topic.ALERTS))
        .filteredOn(alert -> alert.path("kind").asText().equals("clock-mismatch"))
        .map(alert -> alert.path("state").asText())
        .containsExactly("raised", "cleared");
    assertThat(job.on(Topic.PREVIEWS))
        .filteredOn(one -> one.has("label"))
        .map(one -> one.path("onset").asDouble())
        .startsWith(15.5, 16.5);
  }

  @Test
  void badRepeatedAndSwappedRecordsChangeNothing() throws Exception {
    start(true, "");
    stimuli("");
    seconds(0, 10);
    job.sample("r", "{".getBytes(UTF_8));
    job.sample("", new SampleMessage.End());
    job.sample("other", new SampleMessage.End());
    job.sample("r", new SampleMessage.Samples(new Block(1280, 0, 3, new float[6])));
    job.sample("r", new SampleMessage.Samples(new Block(1L << 40, 0, 32, new float[32])));
    job.sample(
        "r",
        new SampleMessage.Start(
            new Layout(128, List.of(new Channel("A1", ChannelType.EEG, "uV"))), false, ""));
    start(true, "");
    seconds(11, 12);
    seconds(8, 42);
    end();
    assertThat(job.on(Topic.REJECTED))
        .extracting(record -> record.path("reason").asText())
        .zipSatisfy(
            List.of(
                "JSON", "key", "not running", "32 values", "more than a day", "needs channels Fp1"),
            (reason, part) -> assertThat(reason).contains(part));
    assertThat(job.on(Topic.REJECTED).get(0).toString())
        .contains("\"topic\":\"samples\",\"partition\":0,\"offset\":11,\"text\":\"{\"");
    assertSameAsUndisturbed();
  }

  @Test
  void aRecordingPastTheLimitIsRefusedUntilAnotherEnds() throws Exception {
    start(true, "");
    stimuli("");
    for (String other : List.of("a", "b", "c")) {
      job.sample(other, new SampleMessage.Start(SIMULATION.layout(), false, ""));
    }
    seconds(0, 42);
    end();
    job.sample("c", new SampleMessage.Start(SIMULATION.layout(), false, ""));
    assertThat(job.on(Topic.REJECTED))
        .singleElement()
        .asString()
        .contains("\"c\"", "already has 3 recordings");
    assertSameAsUndisturbed();
  }

  @Test
  void anIdUsedAgainKeepsItsOwnStimuli() throws Exception {
    start(true, "first");
    job.stimulus("r", new StimulusMessage.Progress(100, "first"));
    stimuli("second");
    seconds(0, 10);
    end();
    start(true, "second");
    seconds(0, 10);
    end();
    assertThat(job.on(Topic.INTENSITIES))
        .extracting(window -> window.at("/atoms/0/drivers").size())
        .containsExactly(0, 0, 2, 2);
    assertThat(job.on(Topic.INTENSITIES))
        .extracting(window -> window.path("id"))
        .doesNotHaveDuplicates();
  }

  @Test
  void soDoesOneWhoseStimuliNameNoTakeAndOvertakeTheSamples() throws Exception {
    job.appended = 1000;
    start(false, "");
    job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(8, "first"), ""));
    job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(2, "second"), ""));
    for (int take = 0; take < 2; take++) {
      seconds(0, 10);
      end();
      start(false, "");
    }
    assertThat(job.on(Topic.INTENSITIES))
        .extracting(window -> Set.copyOf(window.findValuesAsText("label")))
        .containsExactly(Set.of(), Set.of("first"), Set.of("second"), Set.of("second"));
  }

  @Test
  void longSilenceEndsARecordingAndFreesItsState() throws Exception {
    start(false, "");
    seconds(0, 12);
    job.stimulus("nobody", new StimulusMessage.Progress(1, ""));
    job.pass(Duration.ofMinutes(59));
    assertThat(job.held()).isPositive();
    job.pass(Duration.ofMinutes(2));
    job.pass(Duration.ofSeconds(1));
    job.pass(Duration.ofSeconds(10));
    assertThat(job.held()).isZero();
    assertThat(windowEnds()).endsWith(12.0);
    assertThat(job.on(Topic.REJECTED)).hasSize(1);
  }
}
