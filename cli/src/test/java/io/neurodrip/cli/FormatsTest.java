package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Public files of every format, against what MNE-Python reads in them. */
class FormatsTest {
  @TempDir Path out;

  static List<String> recordings() throws IOException {
    Path formats = TestData.path("formats");
    try (Stream<Path> all = Files.walk(formats)) {
      // One file holds only annotations, and another lacks its data.
      return all.map(file -> formats.relativize(file).toString())
          .filter(
              name ->
                  name.matches(".*\\.(edf|bdf|vhdr|fif|set|xdf|txt)")
                      && !name.matches(".*(Hypnogram|_h5).*"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("recordings")
  void eachOpensAndAgrees(String name) throws IOException {
    JsonNode found =
        Outcome.done(
                "inspect",
                TestData.path("formats/" + name),
                "--json",
                "--samples",
                out.resolve("x.npy"))
            .json();
    Block all = TestData.matrix(out.resolve("x.npy"));
    assertThat(all.samples()).isEqualTo(found.path("samples").asInt());
    JsonNode expected =
        TestData.json(TestData.path("formats/expected.json"))
            .path(name.replace("txt_txt", "txt_bin"));
    if (expected.isMissingNode()) {
      return;
    }
    double sfreq = expected.path("sfreq").asDouble();
    int index = expected.at("/probe/index").asInt();
    assertThat(
            List.of(
                found.path("sfreq").asDouble(),
                all.samples(),
                all.channels(),
                found.path("channels").get(index).path("name")))
        .containsExactly(
            sfreq,
            expected.path("samples").asInt(),
            expected.path("channels").asInt(),
            expected.at("/probe/channel"));
    assertThat((double) all.values()[index])
        .isCloseTo(expected.at("/probe/first").asDouble(), withinPercentage(0.01));
    assertThat(
            IntStream.range(0, all.samples())
                .mapToDouble(t -> all.values()[t * all.channels() + index])
                .average()
                .orElseThrow())
        .isCloseTo(expected.at("/probe/mean").asDouble(), withinPercentage(0.01));
    List<Stimulus> events =
        Stream.concat(
                Json.list(expected, "annotations").stream()
                    .map(mark -> new Stimulus(mark.get(0).asDouble(), mark.get(1).asText())),
                Json.list(expected, "trigger_changes").stream()
                    .map(
                        mark -> new Stimulus(mark.get(0).asDouble() / sfreq, mark.get(1).asText())))
            .filter(one -> !one.label().matches("\\+.*|New Segment.*"))
            // This line rests at 255, so its return to that is no stimulus.
            .filter(one -> !name.contains("MK2") || !one.label().equals("255"))
            .toList();
    // MNE does not know the trigger channel of this file by its name.
    assertThat(found.path("events")).hasSize(name.contains("stim_channel") ? 12 : events.size());
    assertThat(events)
        .allMatch(
            event ->
                Json.list(found, "events").stream()
                    .anyMatch(
                        one ->
                            one.path("label").asText().equals(event.label())
                                && Math.abs(one.path("onset").asDouble() - event.onset()) < 1e-4));
  }

  private JsonNode responses(Path file) {
    Path dictionary = TestData.path("recordings/eeglab-visual/dictionary.npz");
    Outcome.done("code", file, "--dictionary", dictionary, "--out", out);
    try (Recording recording = Recordings.open(file, null, notice -> {})) {
      EventsTable.write(out.resolve("e.tsv"), recording.stimuli());
    }
    return Outcome.done(
            "fit",
            out.resolve("activations.tsv"),
            "--masks",
            out.resolve("masks.tsv"),
            "--events",
            out.resolve("e.tsv"),
            "--duration",
            238,
            "--drivers",
            "square",
            "--json")
        .json();
  }

  @Test
  void theSetAndItsEdfGiveTheSameResponses() {
    Path edf = TestData.path("recordings/eeglab-visual/eeglab_data.edf");
    assertThat(responses(edf.resolveSibling("eeglab_data.set")).findParents("latency"))
        .anyMatch(one -> one.path("driven").asBoolean())
        .zipSatisfy(
            responses(edf).findParents("latency"),
            (one, other) -> {
              // A p near the cutoff is known to a fifth, so its verdict may go either way.
              assertThat(Math.log(one.path("p").asDouble() / other.path("p").asDouble()))
                  .isCloseTo(0, within(Math.log(3)));
              if (one.path("p").asDouble() < 0.005) {
                assertThat(List.of(one, other)).allMatch(each -> each.path("driven").asBoolean());
                assertThat(one.path("alpha").asDouble())
                    .isCloseTo(other.path("alpha").asDouble(), within(0.03));
                assertThat(one.path("latency").asDouble())
                    .isCloseTo(other.path("latency").asDouble(), within(0.005));
              }
            });
  }

  @Test
  void aSetOfVersionSevenThreeIsTheSameAsItsOlderForm() throws IOException {
    Path older = TestData.path("recordings/eeglab-visual/eeglab_data.set");
    Path set =
        Files.copy(
            TestData.path("formats/eeglab/mne-testing-data/test_raw_h5.set"), out.resolve("a.set"));
    assertThat(Outcome.of("inspect", set).err()).contains("needs its data file test_raw.fdt");
    Files.copy(older.resolveSibling("eeglab_data.fdt"), out.resolve("test_raw.fdt"));
    assertThat(Outcome.done("inspect", set, "--json").json().path("events"))
        .hasSize(154)
        .isEqualTo(Outcome.done("inspect", older, "--json").json().path("events"));
    assertThat(TestData.matrix(set).values()).isEqualTo(TestData.matrix(older).values());
  }

  @Test
  void eventsFromAnXdfFileAreOfTheStreamThatIsNamed() throws IOException {
    Path xdf = TestData.path("formats/xdf/example-files/minimal.xdf");
    Path table = Files.writeString(out.resolve("a.tsv"), "onset\tatom\tamplitude\n0.3\t0\t1\n");
    assertThat(
            Outcome.done("fit", table, "--duration", 1, "--events", xdf, "--stream", "SendDataC")
                .out())
        .contains("Hello");
    Outcome wrong = Outcome.of("fit", table, "--duration", 1, "--events", xdf, "--stream", "other");
    assertThat(wrong.status()).isEqualTo(2);
    assertThat(wrong.err()).contains("other", "SendDataC");
  }

  @Test
  void aMuseTableNeedsNoOption() {
    assertThat(
            Outcome.done("run", TestData.path("recordings/muse-p300/run-1.csv"), "--out", out)
                .out())
        .containsPattern("1( \\(| +)165")
        .containsPattern("2( \\(| +)32");
  }
}
