package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.recording.Block;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The commands against what alphacsc, the authors' DriPP code and MNE-Python give. */
class ReferenceTest {
  @TempDir Path out;

  @ParameterizedTest
  @CsvSource({"eeg,0.04", "eeg,0.25", "meg,0.04", "meg,0.5"})
  void codesAreWithinATenthOfAPercentOfTheOptimum(String name, double hop) throws IOException {
    Path data = TestData.path("coding/" + name);
    Outcome.done(
        "code",
        data.resolve("signal.npy"),
        "--dictionary",
        data.resolve("dictionary.npz"),
        "--raw",
        "--mask",
        "none",
        "--hop",
        hop,
        "--out",
        out,
        "--codes",
        out.resolve("z.npy"));
    Atoms atoms = DictionaryFile.read(data.resolve("dictionary.npz")).atoms();
    float[] residual = TestData.matrix(data.resolve("signal.npy")).values();
    Block codes = TestData.matrix(out.resolve("z.npy"));
    assertThat(codes.samples()).isEqualTo(residual.length / atoms.channels() - atoms.length() + 1);
    JsonNode expected = TestData.json(data.resolve("expected.json"));
    double objective = 0;
    for (int at = 0; at < codes.values().length; at++) {
      float code = codes.values()[at];
      objective += expected.path("reg").asDouble() * Math.abs(code);
      for (int i = 0; code != 0 && i < atoms.length() * atoms.channels(); i++) {
        residual[at / atoms.count() * atoms.channels() + i] -=
            code * atoms.value(at % atoms.count(), i % atoms.channels(), i / atoms.channels());
      }
    }
    objective +=
        IntStream.range(0, residual.length).mapToDouble(i -> residual[i] * residual[i] / 2).sum();
    double optimum = expected.path("objective_at_optimum").asDouble();
    assertThat((objective - optimum) / (expected.path("objective_at_zero").asDouble() - optimum))
        .isBetween(-1e-5, 1e-3);
  }

  @ParameterizedTest
  @ValueSource(strings = {"driven-1000s", "driven-10000s"})
  void theFitReachesTheReferenceLikelihood(String name) throws IOException {
    Path data = TestData.path("point-process/" + name);
    JsonNode expected = TestData.json(data.resolve("expected.json"));
    JsonNode atom =
        Outcome.done(
                "fit",
                data.resolve("activations.tsv"),
                "--events",
                data.resolve("events.tsv"),
                "--duration",
                expected.path("duration"),
                "--json")
            .json()
            .at("/atoms/0");
    assertThat(atom.path("nll").asDouble())
        .isCloseTo(expected.at("/reference/nll").asDouble(), within(0.1));
    assertThat(atom.path("drivers"))
        .hasSize(2)
        .allSatisfy(
            driver -> {
              JsonNode reference = expected.path("reference").path(driver.path("label").asText());
              assertThat(driver.path("alpha").asDouble())
                  .isCloseTo(reference.path("alpha").asDouble(), within(0.02));
              assertThat(driver.at("/parameters/m").asDouble())
                  .isCloseTo(reference.path("m").asDouble(), within(0.005));
              assertThat(driver.path("p").asDouble()).isLessThan(0.001);
            });
  }

  @Test
  void allFourLatenciesOfTheHawkesCaseAreFound() {
    JsonNode fit =
        Outcome.done(
                "fit",
                TestData.path("point-process/hawkes-10000s/activations.tsv"),
                "--duration",
                10_000,
                "--hawkes",
                "--kernel",
                "raised-cosine",
                "--support",
                "0,1",
                "--json")
            .json();
    assertThat(fit.findValues("latency"))
        .zipSatisfy(
            List.of(0.4, 0.55, 0.6, 0.6),
            (found, truth) -> assertThat(found.asDouble()).isCloseTo(truth, within(0.03)));
  }

  @Test
  void aVisualResponseIsFoundInRealEegThroughKafkaAndFlink() throws IOException {
    Path edf = TestData.path("recordings/eeglab-visual/eeglab_data.edf");
    Path dictionary = edf.resolveSibling("dictionary.npz");
    Outcome run =
        Outcome.done(
            "run",
            edf,
            "--dictionary",
            dictionary,
            "--drivers",
            "square",
            "--support",
            "0,0.8",
            "--out",
            out);
    assertThat(run.out()).contains("latency", "square");
    JsonNode summary = TestData.json(out.resolve("summary.json"));
    assertThat(summary.path("observed").asDouble()).isGreaterThan(0.9 * 238);
    assertThat(summary.at("/atoms/0/drivers/0/driven").asBoolean(true)).isFalse();
    assertThat(summary.findParents("latency"))
        .filteredOn(one -> one.path("driven").asBoolean() && one.path("p").asDouble() < 0.001)
        .hasSizeGreaterThanOrEqualTo(2)
        .allSatisfy(one -> assertThat(one.path("latency").asDouble()).isBetween(0.25, 0.65));
    assertThat(summary.at("/atoms/8/drivers/0/latency").asDouble()).isCloseTo(0.555, within(0.02));
  }
}
