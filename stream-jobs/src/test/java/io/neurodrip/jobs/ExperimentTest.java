package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.AnswerRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.LabelPools;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.Protocol;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Pools, contrasts and covariates in the running job. */
class ExperimentTest {
  @Test
  void itPoolsLiveLabelsAndAnswersInEachWindowAndOverTheWholeRecording() throws Exception {
    Simulation simulation = new Simulation(Scenario.ordinary(1, 128, 130));
    Design design =
        new Design(
            new LabelPools(Map.of("tone", List.of("100-199"))),
            List.of(List.of("tone", "touch")),
            List.of("level"));
    Bench job =
        new Bench(
            new JobSettings(
                DictionaryFile.encode(Simulation.dictionary()),
                DetectorSettings.DEFAULTS,
                LearningSettings.DEFAULTS,
                120,
                new WindowSettings(FitSettings.DEFAULTS, 120, 60, List.of("tone", "touch")),
                AlertRules.DEFAULTS,
                Duration.ofHours(1),
                AverageSettings.DEFAULTS,
                new byte[0],
                false,
                Montage.AS_RECORDED,
                Protocol.NONE,
                design));
    job.sample("r", new SampleMessage.Start(simulation.layout(), true, ""));
    Random random = new Random(0);
    for (Stimulus one : simulation.truth().stimuli()) {
      boolean isTone = one.label().equals("tone");
      ObjectNode record =
          Json.object()
              .put("type", "stimulus")
              .put("onset", one.onset())
              .put("label", isTone ? "S" + random.nextInt(100, 200) : "touch/left");
      record
          .putObject("values")
          .put("Level", isTone ? 70 + random.nextInt(5) : random.nextInt(5))
          .put("trial", one.onset())
          .put("word", "none");
      job.stimulus("r", Json.bytes(record));
    }
    job.stimulus("r", new StimulusMessage.Progress(200, ""));
    for (Block block = simulation.read(512); block != null; block = simulation.read(512)) {
      job.sample("r", new SampleMessage.Samples(block));
    }
    job.sample("r", new SampleMessage.End());
    job.close();

    AnswerRecord window = Binding.read(job.on(Topic.INTENSITIES).get(1), AnswerRecord.class);
    AnswerRecord whole =
        Binding.read(
            job.on(Topic.WATCH).stream()
                .filter(one -> one.has("counts"))
                .findFirst()
                .orElseThrow()
                .path("experiment"),
            AnswerRecord.class);
    assertThat(List.of(window, whole))
        .allSatisfy(
            answers -> {
              assertThat(answers.contrasts())
                  .singleElement()
                  .matches(
                      one ->
                          one.labels().equals(List.of("tone", "touch"))
                              && one.p() < 0.001
                              && one.settledAfter() > 0);
              assertThat(answers.covariates())
                  .filteredOn(one -> one.atom() < 0)
                  .extracting(one -> one.label() + " " + (one.p() < 0.001))
                  .containsExactly("* true", "tone false", "touch false");
            });
    assertThat(window.contrasts().get(0).atoms())
        .anyMatch(one -> one.atom() == 3 && one.size() > 0.5 && one.p() < 0.001);
    assertThat(job.on(Topic.STATUS))
        .filteredOn(one -> one.path("message").asText().contains("not used: trial;"))
        .hasSize(1);
  }
}
