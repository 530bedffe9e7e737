package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Calibration, and dictionaries that are published while a recording runs. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class DictionariesTest {
  private static final Simulation SIMULATION =
      new Simulation(new Scenario(2, 128, 50, List.of(), List.of()));
  private static final Block SIGNAL = SIMULATION.read(Integer.MAX_VALUE);
  private static final Dictionary TRUE = Simulation.dictionary();
  private static final Dictionary OTHER =
      new Dictionary(TRUE.atoms(), 128, TRUE.channelNames(), new Band(1, 30), new double[0], 9.0);

  private Bench job;

  private void open(byte[] dictionary, String... seeded) throws Exception {
    job =
        new Bench(
            new JobSettings(
                dictionary,
                DetectorSettings.DEFAULTS,
                new LearningSettings(4, null, false, List.of(seeded), 0),
                20,
                new WindowSettings(FitSettings.DEFAULTS, 30, 10, List.of()),
                AlertRules.DEFAULTS,
                Duration.ofHours(1)));
    start("r");
  }

  @AfterEach
  void close() throws Exception {
    job.close();
  }

  private void start(String recording) throws Exception {
    job.sample(recording, new SampleMessage.Start(SIMULATION.layout(), true, ""));
  }

  private void seconds(String recording, int from, int to) throws Exception {
    for (long s = from; s < to; s++) {
      job.sample(recording, new SampleMessage.Samples(SIGNAL.slice(128 * s, 128 * s + 128)));
    }
  }

  private void publish(String recording, Dictionary dictionary, Long sample) throws Exception {
    job.control(
        recording, new Publication(DictionaryFile.encode(dictionary), sample, null).encode());
  }

  private void finish() throws Exception {
    job.stimulus("r", new StimulusMessage.Progress(100, ""));
    job.sample("r", new SampleMessage.End());
    while (states().stream().noneMatch(state -> state.matches("finished|failed"))) {
      Thread.sleep(10);
      job.pass(Duration.ofMillis(100));
    }
  }

  private List<String> states() {
    return job.on(Topic.STATUS).stream()
        .map(status -> status.path("state").asText())
        .distinct()
        .toList();
  }

  private List<Activation> activations(String recording) {
    return job.on(Topic.ACTIVATIONS).stream()
        .filter(one -> one.path("recording").asText().equals(recording))
        .map(Results::activation)
        .toList();
  }

  @Test
  void aRecordingLearnsFromItsStartAndIsThenCodedFromItAcrossRestarts() throws Exception {
    open(new byte[0]);
    for (int s = 0; s < 50; s += 10) {
      seconds("r", s, s + 10);
      job.restart(Duration.ZERO);
    }
    finish();
    assertThat(states()).containsExactly("collecting", "learning", "coding", "finished");

    Learner learner =
        new Learner(
            Map.of("r", SIMULATION.layout()),
            new LearningSettings(4, null, false, List.of(), 0),
            DetectorSettings.DEFAULTS);
    learner.begin(SIMULATION.layout(), List.of()).accept(SIGNAL.slice(0, 20 * 128));
    Dictionary offline = learner.learn(true, share -> {}).dictionary();
    assertThat(
            DictionaryFile.decode(
                    Publication.archiveOf(job.on(Topic.DICTIONARIES).get(0)), "learned")
                .id())
        .isEqualTo(offline.id());
    List<Activation> calibrated = activations("r");
    close();
    open(DictionaryFile.encode(offline));
    seconds("r", 0, 50);
    finish();
    assertThat(calibrated).anyMatch(one -> one.onset() < 3).isEqualTo(activations("r"));
  }

  @Test
  void whileOneRecordingCalibratesAnothersResultsFlow() throws Exception {
    open(new byte[0]);
    publish("other", TRUE, null);
    start("other");
    // The learning starts with the last of these blocks, and only a timer could collect its result.
    seconds("r", 0, 20);
    seconds("other", 0, 30);
    assertThat(states()).contains("learning");
    assertThat(activations("r")).isEmpty();
    assertThat(activations("other")).anyMatch(one -> one.onset() > 27);
  }

  @Test
  void anIdUsedAgainWaitsForItsLastTakeToLearnAndHoldsUpNobody() throws Exception {
    open(new byte[0]);
    seconds("r", 0, 19);
    job.sample("r", new SampleMessage.Start(SIMULATION.layout(), true, "second"));
    assertThat(states())
        .as("the learning has only begun")
        .containsExactly("collecting", "learning");
    seconds("r", 0, 30);
    job.restart(Duration.ZERO);
    job.sample("r", new SampleMessage.End());
    awaitTwoEnds();
    assertThat(job.on(Topic.STATUS))
        .filteredOn(status -> status.has("duration"))
        .map(status -> status.path("duration").asDouble())
        .containsExactly(19.0, 30.0);
    assertThat(job.on(Topic.DICTIONARIES)).hasSize(2);
    assertThat(job.on(Topic.REJECTED)).isEmpty();
    job.pass(Duration.ofSeconds(10));
    assertThat(job.held()).isZero();
  }

  @Test
  void aFlatStartIsPassedOver() throws Exception {
    open(new byte[0]);
    job.sample(
        "r", new SampleMessage.Samples(new Block(0, Double.NaN, 32, new float[20 * 128 * 32])));
    seconds("r", 20, 50);
    finish();
    assertThat(Results.mask(job.on(Topic.MASKS).get(0)))
        .isEqualTo(new Mask(0, 20, "uncalibrated", List.of()));
    assertThat(activations("r")).anyMatch(one -> one.onset() < 23);
  }

  @Test
  void aRecordingThatEndsTooSoonSaysSo() throws Exception {
    open(new byte[0]);
    seconds("r", 0, 2);
    finish();
    assertThat(job.on(Topic.STATUS))
        .anyMatch(status -> status.path("message").asText().contains("too short"));
    job.pass(Duration.ofSeconds(10));
    assertThat(job.held()).isZero();
  }

  @Test
  void aSeededAtomIsJudgedOnlyOnLaterData() throws Exception {
    open(new byte[0], "tone");
    for (Stimulus stimulus : SIMULATION.truth().stimuli()) {
      job.stimulus("r", new StimulusMessage.AtOnset(stimulus, ""));
    }
    seconds("r", 0, 50);
    finish();
    List<JsonNode> seeded =
        job.on(Topic.INTENSITIES).stream()
            .map(window -> (JsonNode) window.findParent("seeded"))
            .toList();
    assertThat(seeded.get(0).at("/drivers/0/p").isNull()).isTrue();
    assertThat(seeded.get(2).path("judged_from").asDouble()).isBetween(16.0, 21.0);
    assertThat(seeded.get(4).at("/drivers/0/driven").asBoolean()).isTrue();
  }

  @Test
  void aPublishedDictionaryTakesOverAtItsSampleAndNothingMixes() throws Exception {
    open(DictionaryFile.encode(TRUE));
    seconds("r", 0, 12);
    publish("", OTHER, 3232L);
    job.restart(Duration.ZERO);
    seconds("r", 12, 20);
    job.restart(Duration.ZERO);
    seconds("r", 20, 50);
    finish();
    assertThat(job.on(Topic.ACTIVATIONS))
        .anyMatch(one -> one.path("onset").asDouble() > 45)
        .allMatch(
            one ->
                one.path("dictionary")
                    .asText()
                    .equals((one.path("onset").asDouble() < 25.25 ? TRUE : OTHER).id()));
    assertThat(job.on(Topic.INTENSITIES))
        .extracting(
            one -> one.path("start").asDouble(),
            one -> one.path("end").asDouble(),
            one -> one.path("dictionary").asText())
        .containsSequence(tuple(0.0, 25.25, TRUE.id()), tuple(25.25, 30.0, OTHER.id()));
  }

  @Test
  void whereDictionariesTakeOverDoesNotDependOnHowFarTheCodingHasCome() throws Exception {
    open(new byte[0]);
    // No time passes, so all of this waits behind the learning, as after a restart.
    seconds("r", 0, 30);
    publish("r", TRUE, null);
    seconds("r", 30, 35);
    publish("r", OTHER, 128L * 40);
    seconds("r", 35, 36);
    job.restart(Duration.ZERO);
    seconds("r", 36, 50);
    finish();
    assertThat(takeovers()).containsExactly(0.0, 30.0, 40.0);
  }

  private void secondsInTime(int from, int to) throws Exception {
    for (int s = from; s < to; s++) {
      job.appended = 1000 + 1000L * s;
      seconds("r", s, s + 1);
    }
  }

  private List<Double> takeovers() {
    return job.on(Topic.DICTIONARIES).stream().map(one -> one.path("onset").asDouble()).toList();
  }

  @Test
  void everyPublicationTakesOverThoughTheSamplesLagBehindAllOfThem() throws Exception {
    open(DictionaryFile.encode(TRUE));
    secondsInTime(0, 5);
    job.appended = 10_500;
    publish("r", OTHER, null);
    job.appended = 30_500;
    publish("r", TRUE, null);
    publish("r", OTHER, 128L * 40);
    job.restart(Duration.ZERO);
    secondsInTime(5, 50);
    finish();
    assertThat(takeovers()).containsExactly(0.0, 10.0, 30.0, 40.0);
  }

  @Test
  void aScheduleHoldsFromTheStartAndOneThatIsCancelledSaysSo() throws Exception {
    open(DictionaryFile.encode(TRUE));
    publish("later", TRUE, 128L * 5);
    publish("", OTHER, null);
    publish("later", TRUE, 128L * 10);
    publish("later", OTHER, 128L * 30);
    publish("later", OTHER, 128L * 20);
    start("later");
    seconds("later", 0, 40);
    assertThat(job.on(Topic.DICTIONARIES))
        .filteredOn(one -> one.path("recording").asText().equals("later"))
        .extracting(one -> one.path("onset").asInt(), one -> one.path("dictionary").asText())
        .containsExactly(tuple(0, OTHER.id()), tuple(10, TRUE.id()), tuple(20, OTHER.id()));
    assertThat(job.on(Topic.STATUS))
        .map(status -> status.path("message").asText())
        .filteredOn(message -> message.contains("will not take over"))
        .singleElement()
        .asString()
        .contains("at sample 3840");
  }

  @Test
  void aRecordingThatWaitsForTheLastToLearnKeepsItsStimuli() throws Exception {
    open(new byte[0]);
    secondsInTime(0, 19);
    job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(18.2, "first"), ""));
    job.stimulus("r", new StimulusMessage.Progress(19, ""));
    job.sample("r", new SampleMessage.End());
    job.appended = 25_000;
    start("r");
    for (int s = 0; s < 30; s++) {
      job.appended = 26_000 + 1000L * s;
      job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(s + 0.1, "second"), ""));
      job.stimulus("r", new StimulusMessage.Progress(s + 1, ""));
      seconds("r", s, s + 1);
      if (s == 9) {
        // The learning starts over, so that it outlasts the time after which the job seems idle.
        job.restart(Duration.ofMillis(400));
      }
    }
    job.sample("r", new SampleMessage.End());
    awaitTwoEnds();
    assertThat(job.on(Topic.INTENSITIES))
        .filteredOn(window -> window.path("end").asInt() > 10)
        .extracting(
            window -> window.findValuesAsText("label").stream().distinct().toList(),
            window -> window.at("/atoms/0/drivers/0/stimuli").asInt())
        .containsExactly(
            tuple(List.of("first"), 1), tuple(List.of("second"), 20), tuple(List.of("second"), 30));
    assertThat(job.on(Topic.REJECTED)).isEmpty();
  }

  @Test
  void stimuliThatOutrunAWaitingStartAreAveragedInTheirOwnRecording() throws Exception {
    open(new byte[0]);
    secondsInTime(0, 19);
    for (int s = 1; s < 29; s++) {
      job.appended = 26_000 + 1000L * s;
      job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(s + 0.1, "second"), ""));
    }
    job.stimulus("r", new StimulusMessage.Progress(100, ""));
    job.appended = 25_000;
    job.sample("r", new SampleMessage.Start(SIMULATION.layout(), true, "next"));
    job.restart(Duration.ofMillis(400));
    for (int s = 0; s < 30; s++) {
      job.appended = 26_000 + 1000L * s;
      seconds("r", s, s + 1);
    }
    job.sample("r", new SampleMessage.End());
    awaitTwoEnds();
    job.pass(Duration.ofSeconds(10));
    String first =
        job.on(Topic.DICTIONARIES).get(0).path("id").asText().split("/dictionaries", -1)[0];
    assertThat(job.on(Topic.AVERAGES))
        .isNotEmpty()
        .noneMatch(one -> one.path("id").asText().startsWith(first + "/"));
  }

  @Test
  void aReplacedDictionaryIsForgottenWithItsSuccessor() throws Exception {
    open(DictionaryFile.encode(TRUE));
    publish("later", OTHER, null);
    publish("later", TRUE, null);
    for (int other = 0; other < Shelf.KEPT; other++) {
      publish("other " + other, TRUE, null);
    }
    start("later");
    assertThat(job.on(Topic.DICTIONARIES))
        .hasSize(2)
        .allMatch(one -> one.path("dictionary").asText().equals(TRUE.id()));
  }

  private void awaitTwoEnds() throws Exception {
    while (job.on(Topic.STATUS).stream().filter(status -> status.has("duration")).count() < 2) {
      Thread.sleep(10);
      job.pass(Duration.ofMillis(100));
    }
  }

  @Test
  void oneThatIsPublishedDuringTheCollectingCodesFromTheStart() throws Exception {
    open(new byte[0]);
    seconds("r", 0, 10);
    publish("r", TRUE, null);
    seconds("r", 10, 15);
    finish();
    assertThat(job.on(Topic.DICTIONARIES))
        .extracting(one -> one.path("dictionary").asText(), one -> one.path("sample").asInt())
        .containsExactly(tuple(TRUE.id(), 0));
  }

  @Test
  void aDictionaryThatDoesNotFitChangesNothing() throws Exception {
    open(DictionaryFile.encode(TRUE));
    job.control("r", "{\"type\":\"dictionary\",\"npz\":\"AAAA\"}".getBytes(UTF_8));
    publish(
        "r",
        new Dictionary(
            new Atoms.RankOne(new float[][] {{1}}, new float[][] {{1, 0}}),
            128,
            List.of("X1"),
            null,
            new double[0],
            null),
        null);
    seconds("r", 0, 15);
    finish();
    assertThat(job.on(Topic.REJECTED)).hasSize(1);
    assertThat(states()).contains("refused", "finished");
    assertThat(job.on(Topic.ACTIVATIONS))
        .isNotEmpty()
        .allMatch(one -> one.path("dictionary").asText().equals(TRUE.id()));
  }
}
