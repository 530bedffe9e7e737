package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Span;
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
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;

/** A field that a {@code transfer} leaves out shows as a result that a restore has changed. */
@Tag("long")
class RestoresTest {
  private static final int SECONDS = 200;
  private static final Decoder DECODER = EpochsTest.train();
  private static final List<Topic> REPEATED =
      List.of(
          Topic.ACTIVATIONS,
          Topic.PROVISIONAL,
          Topic.MASKS,
          Topic.INTENSITIES,
          Topic.TRENDS,
          Topic.AVERAGES,
          Topic.RESPONSES,
          Topic.DICTIONARIES,
          Topic.DECISIONS,
          Topic.ALERTS);

  /** The seed draws the recording, its changes and faults, its blocks, and where it is restored. */
  private static Bench play(long seed, boolean restores) throws Exception {
    Random random = new Random(seed);
    Simulation simulation =
        new Simulation(
            Scenario.ordinary(seed, 128, SECONDS)
                .withChanges(
                    List.of(
                        new Scenario.Change(110 + random.nextInt(20), "tone", 0, 0),
                        new Scenario.Change(110 + random.nextInt(20), "touch", 1, 0.1)))
                .withArtifacts(
                    List.of(
                        new Scenario.Artifact(
                            20 + random.nextInt(60), 1 + random.nextInt(12), 500))));
    Bench job =
        new Bench(
            new JobSettings(
                DictionaryFile.encode(Simulation.dictionary()),
                DetectorSettings.DEFAULTS,
                LearningSettings.DEFAULTS,
                120,
                new WindowSettings(FitSettings.DEFAULTS, 40, 20, List.of()),
                AlertRules.DEFAULTS,
                Duration.ofHours(1),
                new AverageSettings(
                    List.of("Cz"),
                    new Band(1, 30),
                    new Span(-0.1, 0.8),
                    new Span(0.12, 0.24),
                    null,
                    20),
                DecoderFile.encode(DECODER),
                true,
                Montage.AS_RECORDED,
                Protocol.NONE,
                new Design(LabelPools.NONE, List.of(), List.of("level"))));
    job.sample("r", new SampleMessage.Start(simulation.layout(), true, ""));
    job.control(
        "r",
        new Publication(
                DictionaryFile.encode(CodingScene.OTHER), 128L * (185 + random.nextInt(5)), null)
            .encode());
    job.control("r", new Instruction.Retake(175 + random.nextInt(5)).encode());
    Deque<Stimulus> coming = new ArrayDeque<>(simulation.truth().stimuli());
    int gap = 10 + random.nextInt(70);
    for (Block block = simulation.read(64);
        block != null;
        block = simulation.read(1 + random.nextInt(200))) {
      double end = (double) block.end() / 128;
      while (!coming.isEmpty() && coming.element().onset() < end + 1) {
        Stimulus next = coming.remove();
        job.stimulus(
            "r",
            random.nextBoolean()
                ? new StimulusMessage.AtOnset(
                    new Stimulus(next.onset(), next.label(), Map.of("level", next.onset() % 1)), "")
                : new StimulusMessage.AtTime(next.label(), 900 + next.onset(), ""));
      }
      job.stimulus("r", new StimulusMessage.Progress(end + 1, ""));
      if (end < gap || end > gap + 3) {
        job.sample(
            "r",
            new SampleMessage.Samples(
                new Block(block.first(), 900 + (double) block.first() / 128, 32, block.values())));
      }
      if (random.nextInt(8) == 0 && restores) {
        job.restart(Duration.ZERO);
      }
    }
    job.sample("r", new SampleMessage.End());
    job.close();
    return job;
  }

  @Property(tries = 3, seed = "1", shrinking = ShrinkingMode.OFF)
  void restoresAtRandomPointsChangeNoResult(@ForAll long seed) throws Exception {
    Bench undisturbed = play(seed, false);
    Bench restored = play(seed, true);

    for (Topic topic : REPEATED) {
      assertThat(restored.on(topic))
          .as(topic.label())
          .isNotEmpty()
          .isEqualTo(undisturbed.on(topic));
    }
  }
}
