package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Recordings that learn their own dictionary. */
class CalibrationTest extends CodingScene {
  @Test
  void aRecordingLearnsFromItsStartAndIsThenCodedFromItAcrossRestarts() throws Exception {
    open(new byte[0]);
    for (int s = 0; s < 50; s += 10) {
      seconds("r", s, s + 10);
      job.restart(Duration.ZERO);
    }
    finish();
    assertThat(states()).containsExactly("begun", "collecting", "learning", "coding", "finished");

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
        .containsExactly("begun", "collecting", "learning");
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
  void aNewBaselineThatFollowsAWaitingStartIsThatRecordings() throws Exception {
    open(new byte[0]);
    secondsInTime(0, 19);
    job.stimulus("r", new StimulusMessage.Progress(19, ""));
    job.sample("r", new SampleMessage.End());
    job.appended = 25_000;
    start("r");
    for (int s = 0; s < 30; s++) {
      job.appended = 26_000 + 1000L * s;
      job.stimulus("r", new StimulusMessage.Progress(s + 1, ""));
      seconds("r", s, s + 1);
      if (s == 9) {
        job.control("r", new Instruction.Retake(10).encode());
      }
    }
    job.sample("r", new SampleMessage.End());
    awaitTwoEnds();
    assertThat(job.on(Topic.WATCH))
        .filteredOn(state -> state.path("ended").asBoolean() && state.has("since"))
        .map(state -> state.path("since").asDouble() >= 10)
        .containsExactly(false, true);
  }

  @Test
  void aRecordingThatIsStillLearningGetsTheStimuliThatTheNextStartHasOvertaken() throws Exception {
    open(new byte[0]);
    secondsInTime(0, 19);
    job.sample("r", new SampleMessage.End());
    job.appended = 25_000;
    start("r");
    job.appended = 19_100;
    job.stimulus("r", new StimulusMessage.AtOnset(new Stimulus(18.1, "first"), ""));
    job.stimulus("r", new StimulusMessage.Progress(19, ""));
    job.appended = 26_000;
    seconds("r", 0, 25);
    job.sample("r", new SampleMessage.End());
    awaitTwoEnds();

    assertThat(job.on(Topic.INTENSITIES))
        .filteredOn(window -> window.findValuesAsText("label").contains("first"))
        .map(window -> window.path("end").asInt())
        .containsExactly(19);
  }

  private void awaitTwoEnds() throws Exception {
    while (job.on(Topic.STATUS).stream().filter(status -> status.has("duration")).count() < 2) {
      Thread.sleep(10);
      job.pass(Duration.ofMillis(100));
    }
  }
}
