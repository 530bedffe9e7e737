package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.core.simd.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandsTest {
  @TempDir static Path simulated;
  @TempDir Path out;

  @BeforeAll
  static void simulate() {
    Outcome.done("simulate", "--out", simulated, "--duration", 90, "--seed", 4);
  }

  private static Outcome typed(String line, Path out) {
    return Outcome.of(
        Arrays.stream(line.split(" "))
            .map(word -> word.replace("SIM", simulated.toString()).replace("OUT", out.toString()))
            .toArray());
  }

  @Test
  void runAtAnySpeedGivesWhatCodeAndFitGive() throws IOException {
    for (String line : List.of("code OUT/code", "run OUT/max", "run OUT/paced --speed 30")) {
      Outcome outcome =
          typed(
              line.replaceFirst(" ", " SIM/recording.edf --dictionary SIM/dictionary.npz --out "),
              out);
      assertThat(outcome.status()).as(outcome.err()).isZero();
      assertThat(outcome.err()).contains(Kernels.best().description());
    }
    for (String file : List.of("activations.tsv", "masks.tsv")) {
      assertThat(Files.readAllLines(out.resolve("code/" + file)))
          .hasSizeGreaterThan(1)
          .isEqualTo(Files.readAllLines(out.resolve("max/" + file)))
          .isEqualTo(Files.readAllLines(out.resolve("paced/" + file)));
    }
    assertThat(Files.readAllLines(out.resolve("max/intensities.jsonl")))
        .hasSize(18)
        .isEqualTo(Files.readAllLines(out.resolve("paced/intensities.jsonl")));
    JsonNode summary = TestData.json(out.resolve("max/summary.json"));
    assertThat(
            typed(
                    "fit OUT/code/activations.tsv --masks OUT/code/masks.tsv --events SIM/events.tsv --duration 90 --dictionary SIM/dictionary.npz --json",
                    out)
                .json()
                .path("atoms"))
        .isEqualTo(summary.path("atoms"));
    for (JsonNode truth : TestData.json(simulated.resolve("truth.json")).path("responses")) {
      JsonNode found =
          summary
              .path("atoms")
              .get(truth.path("atom").asInt())
              .path("drivers")
              .get(truth.path("label").asText().equals("tone") ? 0 : 1);
      assertThat(found.path("driven").asBoolean()).isTrue();
      assertThat(found.path("latency").asDouble())
          .isCloseTo(truth.path("latency").asDouble(), within(0.025));
    }
  }

  @Test
  @Tag("long")
  void aResponseThatStopsRaisesItsAlertUnderTheRulesOfTheFile() throws IOException {
    typed(
        "simulate --out OUT --duration 330 --sfreq 128 --change 200,tone,0 --change 270,tone,1",
        out);
    String run =
        "run OUT/recording.edf --dictionary OUT/dictionary.npz --kernel raised-cosine --out OUT/run --config OUT/c.yaml";
    Files.writeString(out.resolve("c.yaml"), "alerts:\n  response-lost: {priorty: low}\n");
    assertThat(typed(run, out).err()).contains("response-lost.priorty is unknown");
    Files.writeString(
        out.resolve("c.yaml"),
        "alerts:\n  rate_change: off\n  response-lost:\n    priority: low\n");
    assertThat(typed(run, out).out()).contains("response-lost raised at 2");
    assertThat(Files.readAllLines(out.resolve("run/alerts.jsonl")))
        .allMatch(line -> line.contains("response-lost") && line.contains("\"low\""))
        .anyMatch(line -> line.contains("cleared"));
  }

  @Test
  void aConfigFileSetsOptionsAndFlagsWin() throws IOException {
    Files.writeString(
        out.resolve("c.yaml"),
        "duration: 90\ndrivers: [touch]\nsupport: [0.3, 0.6]\njson: yes\nmask_level: 4 # of another command\n");
    String fit = "fit SIM/true-activations.tsv --events SIM/events.tsv --config OUT/c.yaml";
    assertThat(typed(fit, out).json().findValuesAsText("label")).containsOnly("touch");
    assertThat(typed(fit + " --drivers=tone", out).json().findValuesAsText("label"))
        .containsOnly("tone");
    Files.writeString(out.resolve("c.yaml"), "duration: 90\nwindwo: 3\n");
    assertThat(typed(fit, out).err())
        .contains("c.yaml line 2 has the key windwo, which is no option");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "learn --out OUT/recording.edf SIM/recording.edf",
        "train --classes tone,touch --out OUT/recording.edf SIM/recording.edf",
        "inspect --samples OUT/recording.edf SIM/recording.edf",
        "code --dictionary SIM/dictionary.npz --out OUT --codes OUT/recording.edf SIM/recording.edf",
        "simulate --duration 10 --out OUT"
      })
  void noOutputReplacesARecording(String line) throws IOException {
    Path own = Files.copy(simulated.resolve("recording.edf"), out.resolve("recording.edf"));
    Outcome outcome = typed(line, out);
    assertThat(outcome.err()).contains("would be lost");
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(own).hasSameBinaryContentAs(simulated.resolve("recording.edf"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "learn SIM/recording.edf --until 20 --atoms 2 --out OUT/atoms",
        "inspect SIM/recording.edf --samples OUT/samples",
        "simulate --duration 10 --out OUT"
      })
  void anOutputReplacesAnEarlierOneUnderAnyName(String line) {
    for (int time = 0; time < 2; time++) {
      Outcome outcome = typed(line, out);
      assertThat(outcome.status()).as(outcome.err()).isZero();
    }
  }

  @Test
  void fitTakesARecordingsMarkersAndDoubtsTooLongADuration() {
    String fit = "fit SIM/true-activations.tsv --events SIM/";
    Outcome right = typed(fit + "recording.edf --duration 90", out);
    assertThat(right.err()).isEmpty();
    assertThat(right.out())
        .contains("tone")
        .isEqualTo(typed(fit + "events.tsv --duration 90", out).out());
    assertThat(typed(fit + "events.tsv --duration 120", out).err())
        .contains("of 120; check --duration");
  }

  @Test
  void aLabelThatIsAllMaskedIsNotSaidToHaveNoResponse() throws IOException {
    Files.writeString(out.resolve("masks.tsv"), "onset\tduration\n0\t45\n");
    Files.writeString(out.resolve("e.tsv"), "onset\ttrial_type\n10\tearly\n20\tearly\n60\tlate\n");
    assertThat(
            typed(
                    "fit SIM/true-activations.tsv --events OUT/e.tsv --masks OUT/masks.tsv --duration 90",
                    out)
                .out())
        .contains(
            "No response found to late (1 stimulus).",
            "too little observed time follows early (2 stimuli).");
  }

  @Test
  void theVersionIsTheBuilds() {
    assertThat(Outcome.done("--version").out()).matches("neurodrip \\d+\\.\\d+\\S*\\R");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "frobnicate|unknown command frobnicate",
        "code SIM/recording.edf --out OUT|--dictionary",
        "code SIM/none.edf --dictionary SIM/dictionary.npz --out OUT|none.edf: there is no such file",
        "code SIM/truth.json --dictionary SIM/dictionary.npz --out OUT|truth.json is not a recording",
        "code SIM/recording.edf --dictionary SIM/events.tsv --out OUT|is not a .npz",
        "code SIM/recording.edf --dictionary SIM/dictionary.npz --out SIM/events.tsv|is a file, not a folder",
        "code SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --mask median|not one of mad, iqr",
        "code SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --hop 0|--hop must be above 0",
        "code SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --raw|--raw does not resample",
        "code SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --channels Cx|names Cx, which recording lacks",
        "run SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --drivers beep|labelled tone, touch",
        "run SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --support 0.8,0|A < B",
        "run SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --speed fast|'fast' is not a number",
        "run SIM/recording.edf --dictionary SIM/dictionary.npz --out OUT --wnidow 3|unknown option --wnidow",
        "fit SIM/events.tsv --duration 9|needs a column atom",
        "inspect SIM/dictionary.npz|neurodrip name lists",
        "replay SIM/recording.edf --kafka localhost|must be HOST:PORT",
        "simulate --out OUT --change 5,beep,0|labelled tone, touch"
      })
  void badInputGetsOneMessageAndStatusTwo(String line, String cause) {
    Outcome outcome = typed(line, out);
    assertThat(outcome.err()).startsWith("neurodrip: ").contains(cause).hasLineCount(1);
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.out()).isEmpty();
    assertThat(out).isEmptyDirectory();
  }
}
