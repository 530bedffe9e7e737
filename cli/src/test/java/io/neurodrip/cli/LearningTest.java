package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.tables.ActivationsTable;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.PlantedSignal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Learning through the commands, on simulated and on real recordings. */
@Tag("long")
class LearningTest {
  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({"clean,0.99", "dirty,0.95"})
  void theThesisAtomsAreRecovered(String name, double wanted) {
    Path data = TestData.path("learning");
    Outcome.done(
        "learn",
        data.resolve(name + ".npy"),
        "--sfreq",
        100,
        "--raw",
        "--atoms",
        4,
        "--length",
        0.96,
        "--out",
        out.resolve("d.npz"));
    assertThat(
            PlantedSignal.recovery(
                DictionaryFile.read(data.resolve("truth.npz")).atoms(),
                DictionaryFile.read(out.resolve("d.npz")).atoms()))
        .isGreaterThan(wanted);
  }

  @Test
  void withNoDictionaryTheResponseIsFoundAndRandomStimuliHaveNone() throws IOException {
    Outcome.done("run", TestData.path("recordings/eeglab-visual/eeglab_data.edf"), "--out", out);
    assertThat(TestData.json(out.resolve("summary.json")).findParents("latency"))
        .anyMatch(
            one ->
                one.path("label").asText().equals("square")
                    && one.path("driven").asBoolean()
                    && one.path("p").asDouble() < 0.001);
    EventsTable.write(
        out.resolve("random.tsv"),
        new Random(0)
            .doubles(80, 0, 237)
            .sorted()
            .mapToObj(t -> new Stimulus(t, "square"))
            .toList());
    assertThat(
            Outcome.done(
                    "fit",
                    out.resolve("activations.tsv"),
                    "--masks",
                    out.resolve("masks.tsv"),
                    "--events",
                    out.resolve("random.tsv"),
                    "--duration",
                    238)
                .out())
        .contains("No response found to square");
  }

  @Test
  void oneAtomFindsTheLabelledHeartbeats() {
    Path edf = TestData.path("recordings/mitbih-100/100.edf");
    Outcome.done("learn", edf, "--atoms", 1, "--until", 120, "--out", out.resolve("d.npz"));
    Outcome.done("code", edf, "--dictionary", out.resolve("d.npz"), "--out", out);
    TreeSet<Double> unmatched =
        ActivationsTable.read(out.resolve("activations.tsv"), notice -> {}).stream()
            .map(Activation::onset)
            .collect(Collectors.toCollection(TreeSet::new));
    List<Stimulus> beats = EventsTable.read(edf.resolveSibling("beats.tsv"), notice -> {});
    int found = unmatched.size();
    beats.forEach(
        beat -> unmatched.subSet(beat.onset() - 0.15, true, beat.onset() + 0.15, true).pollFirst());
    double f1 = 2.0 * (found - unmatched.size()) / (found + beats.size());
    assertThat(f1).isGreaterThan(0.995);
  }

  @Test
  void severalFilesTeachOneDictionaryWhichCanBeNamedAndClustered() throws IOException {
    for (int p = 0; p < 2; p++) {
      Outcome.done(
          "simulate",
          "--out",
          out.resolve("p" + p),
          "--duration",
          40,
          "--seed",
          p,
          "--sfreq",
          200 + 56 * p);
    }
    Path learned = out.resolve("d.npz");
    assertThat(
            Outcome.done(
                    "learn",
                    out.resolve("p0/recording.edf"),
                    out.resolve("p1/recording.edf"),
                    "--atoms",
                    6,
                    "--seed-atoms",
                    "tone",
                    "--out",
                    learned)
                .out())
        .containsPattern("from (7\\d|80) s")
        .contains("average of tone", "judged only on later data");
    String id = DictionaryFile.read(learned).id();
    Outcome.done("name", learned, "0=Lidschlag ü");
    assertThat(DictionaryFile.read(learned).names()).startsWith("Lidschlag ü");
    assertThat(DictionaryFile.read(learned).id()).isEqualTo(id);
    assertThat(
            Outcome.done(
                    "cluster",
                    learned,
                    out.resolve("p0/dictionary.npz"),
                    "--out",
                    out.resolve("groups"))
                .out())
        .containsPattern("blink\\? +2 +100%");
    Outcome.done(
        "code",
        out.resolve("p1/recording.edf"),
        "--dictionary",
        out.resolve("groups/dictionary.npz"),
        "--out",
        out);
    byte[] before = Files.readAllBytes(learned);
    assertThat(
            Outcome.of("learn", out.resolve("p0/recording.edf"), "--until", 1, "--out", learned)
                .err())
        .contains("too short");
    assertThat(learned).hasBinaryContent(before);
  }
}
