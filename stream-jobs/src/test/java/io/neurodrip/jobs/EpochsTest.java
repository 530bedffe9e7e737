package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.conditioning.Deriver;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.Trainer;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Averages and decisions through the job's operators. */
class EpochsTest {
  private static final int SECONDS = 240;
  private static final Simulation SIMULATION =
      new Simulation(
          Scenario.ordinary(4, 128, SECONDS)
              .withChanges(List.of(new Scenario.Change(150, "tone", 0, 0)))
              .withArtifacts(List.of(new Scenario.Artifact(60, 3, 900))));
  private static final Block SIGNAL = SIMULATION.read(Integer.MAX_VALUE);
  private static final List<Stimulus> STIMULI = SIMULATION.truth().stimuli();
  private final Decoder decoder = train();

  static Decoder train() {
    Trainer trainer =
        new Trainer(
            SIMULATION.layout().channels().subList(10, 18),
            128,
            List.of("touch", "tone"),
            Trainer.DEFAULT_BAND,
            new Span(0, 0.5),
            0.03);
    new TrialCutter("r", SIMULATION.layout(), trainer.shape())
        .cutAll(STIMULI.subList(0, 100), each -> each.accept(SIGNAL), trainer::add);
    return trainer.train(share -> {}).decoder();
  }

  /** Each stimulus is sent twice, so many seconds after its samples. */
  private Bench play(int late, int blockSize, boolean restarts) throws Exception {
    Bench job =
        new Bench(
            new JobSettings(
                DictionaryFile.encode(Simulation.dictionary()),
                DetectorSettings.DEFAULTS,
                LearningSettings.DEFAULTS,
                120,
                new WindowSettings(FitSettings.DEFAULTS, 60, 60, List.of()),
                AlertRules.DEFAULTS,
                Duration.ofHours(1),
                new AverageSettings(
                    List.of("Cz", "Pz"),
                    new Band(1, 30),
                    new Span(-0.1, 1.2),
                    new Span(0.12, 0.24),
                    null,
                    30),
                new byte[0],
                true));
    job.control("r", new Publication(DecoderFile.encode(decoder), null, null).encode());
    job.sample("r", new SampleMessage.Start(SIMULATION.layout(), true, ""));
    Deque<Stimulus> coming = new ArrayDeque<>(STIMULI);
    for (long first = 0; first < SIGNAL.end(); first += blockSize) {
      job.sample(
          "r",
          new SampleMessage.Samples(
              SIGNAL.slice(first, Math.min(SIGNAL.end(), first + blockSize))));
      double sent =
          first + blockSize >= SIGNAL.end() ? 1000 : (double) (first + blockSize) / 128 - late;
      while (!coming.isEmpty() && coming.element().onset() < sent) {
        job.stimulus("r", new StimulusMessage.AtOnset(coming.element(), ""));
        job.stimulus("r", new StimulusMessage.AtOnset(coming.remove(), ""));
      }
      job.stimulus("r", new StimulusMessage.Progress(sent, ""));
      if (late == 0) {
        assertThat(job.count(Topic.DECISIONS))
            .as("decided at once")
            .isGreaterThanOrEqualTo(
                STIMULI.stream()
                    .filter(one -> one.onset() + 0.55 < Math.min(sent, SECONDS))
                    .count());
      }
      if (restarts && first / blockSize % 37 == 0) {
        job.restart(Duration.ZERO);
      }
    }
    job.sample("r", new SampleMessage.End());
    job.pass(Duration.ofSeconds(10));
    assertThat(job.held()).isZero();
    job.close();
    return job;
  }

  @Test
  @Tag("long")
  void decisionsAreThoseOfAFileAndNothingDependsOnWhenStimuliCome() throws Exception {
    Bench prompt = play(0, 32, false);
    List<String> expected = new ArrayList<>();
    new TrialCutter("r", SIMULATION.layout(), decoder.shape())
        .cutAll(
            STIMULI,
            each -> each.accept(SIGNAL),
            (stimulus, trial) ->
                expected.add(
                    EpochRecords.of(decoder.decide(stimulus, trial), decoder.id()).toString()));
    assertThat(prompt.on(Topic.DECISIONS))
        .map(one -> one.remove(List.of("id", "recording", "probabilities")).toString())
        .isEqualTo(expected);
    assertThat(prompt.on(Topic.DECISIONS))
        .filteredOn(one -> Math.abs(one.path("onset").asDouble() - 61.2) < 1)
        .isNotEmpty()
        .allMatch(one -> one.path("masked").asBoolean() && one.path("score").isNull());
    Predicate<JsonNode> evoked = alert -> alert.path("kind").asText().startsWith("evoked");
    assertThat(prompt.on(Topic.ALERTS))
        .filteredOn(evoked)
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.path("alert").asText()).isEqualTo("evoked-amplitude/tone");
              assertThat(alert.path("part_of").asText()).isEqualTo("response-lost/tone");
              assertThat(alert.path("time").asDouble()).isBetween(150.0, 230.0);
            });
    assertThat(prompt.on(Topic.AVERAGES))
        .filteredOn(
            one ->
                one.path("label").asText().equals("tone")
                    && Math.abs(one.path("time").asDouble() - 100) < 45)
        .isNotEmpty()
        .allSatisfy(
            one -> assertThat(one.path("latency").asDouble()).isCloseTo(0.18, within(0.02)));
    assertThat(prompt.on(Topic.RESPONSES))
        .map(one -> one.path("onset").asDouble())
        .isEqualTo(STIMULI.stream().map(Stimulus::onset).toList());
    for (Bench other : List.of(play(30, 100, true), play(-500, 333, false))) {
      List.of(
              Topic.DECISIONS,
              Topic.AVERAGES,
              Topic.PROVISIONAL,
              Topic.RESPONSES,
              Topic.INTENSITIES)
          .forEach(topic -> assertThat(other.on(topic)).isNotEmpty().isEqualTo(prompt.on(topic)));
      assertThat(other.on(Topic.ALERTS))
          .filteredOn(evoked)
          .isEqualTo(prompt.on(Topic.ALERTS).stream().filter(evoked).toList());
    }
  }

  @Test
  void aPublishedDecoderBringsItsMontageAndADictionaryOfAnotherIsRefused() throws Exception {
    Montage average = new Montage(List.of(Montage.AVERAGE), List.of());
    DecoderModel bare = ModelFile.decode(DecoderFile.encode(decoder), "d");
    byte[] archive =
        ModelFile.encode(
            new DecoderModel(bare.scorer(), bare.rules(), average.words(), new double[0]));
    List<Stimulus> stimuli = STIMULI.stream().filter(one -> one.onset() < 15).toList();
    List<Double> expected = new ArrayList<>();
    Deriver deriver = new Deriver(average, SIMULATION.layout(), "r");
    new TrialCutter("r", deriver.layout(), decoder.shape())
        .cutAll(
            stimuli,
            each -> each.accept(deriver.apply(SIGNAL.slice(0, 2560))),
            (stimulus, trial) -> expected.add(decoder.decide(stimulus, trial).score()));

    Bench job =
        new Bench(
            new JobSettings(
                DictionaryFile.encode(Simulation.dictionary()),
                DetectorSettings.DEFAULTS,
                LearningSettings.DEFAULTS,
                120,
                new WindowSettings(FitSettings.DEFAULTS, 60, 60, List.of()),
                AlertRules.DEFAULTS,
                Duration.ofHours(1)));
    job.control("r", new Publication(archive, null, null).encode());
    job.control(
        "r",
        new Publication(
                DictionaryFile.encode(Simulation.dictionary().withMontage(average.words())),
                null,
                null)
            .encode());
    job.sample("r", new SampleMessage.Start(SIMULATION.layout(), false, ""));
    for (Stimulus stimulus : stimuli) {
      job.stimulus("r", new StimulusMessage.AtOnset(stimulus, ""));
    }
    job.sample("r", new SampleMessage.Samples(SIGNAL.slice(0, 1000)));
    job.restart(Duration.ZERO);
    job.sample("r", new SampleMessage.Samples(SIGNAL.slice(1000, 2560)));
    job.sample("r", new SampleMessage.End());
    job.pass(Duration.ofSeconds(10));
    job.close();

    assertThat(
            job.on(Topic.DECISIONS).stream()
                .mapToDouble(one -> one.path("score").asDouble())
                .toArray())
        .isNotEmpty()
        .containsExactly(expected.stream().mapToDouble(score -> score).toArray(), within(1e-3));
    assertThat(job.on(Topic.STATUS))
        .filteredOn(one -> one.path("state").asText().equals("refused"))
        .singleElement()
        .asString()
        .contains("learned with --reference average");
  }
}
