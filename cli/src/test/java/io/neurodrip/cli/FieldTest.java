package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.tables.ActivationsTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.recording.Block;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files with the troubles that labs have reported, and what MNE-Python writes. */
class FieldTest {
  private static final Map<String, List<String>> COLUMNS =
      Map.of(
          "eeglab-event-table",
          List.of("--onset-column", "Latency"),
          "psychopy-csv",
          List.of("--onset-column", "sound.started"));

  @TempDir Path out;

  static List<String> cases() throws IOException {
    try (Stream<Path> all = Files.list(TestData.path("field"))) {
      return all.map(folder -> folder.getFileName().toString())
          .filter(name -> !name.startsWith("live-"))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void eachGivesItsRightValues(String name) throws IOException {
    Path folder = TestData.path("field/" + name);
    JsonNode expected = TestData.json(folder.resolve("expected.json"));
    if (expected.has("fit")) {
      JsonNode driver =
          Outcome.done(
                  Stream.concat(
                          Stream.of(
                              "fit",
                              folder.resolve("activations.tsv"),
                              "--json",
                              "--duration",
                              120,
                              "--events",
                              folder.resolve(expected.path("fit").asText())),
                          COLUMNS.getOrDefault(name, List.of()).stream())
                      .toArray())
              .json()
              .at("/atoms/0/drivers/0");
      assertThat(List.of(driver.path("label").asText(), driver.path("stimuli").asInt()))
          .containsExactly("tone", expected.path("events").size());
      assertThat(driver.path("latency").asDouble())
          .isCloseTo(expected.path("latency").asDouble(), within(0.01));
      return;
    }
    Path file = folder.resolve(expected.path("file").asText());
    List<String> options = Json.list(expected, "args").stream().map(JsonNode::asText).toList();
    Outcome outcome =
        Outcome.done(
            Stream.concat(
                    Stream.of("inspect", file, "--json", "--samples", out.resolve("x.npy")),
                    options.stream())
                .toArray());
    assertAgrees(outcome.json(), expected);
    assertThat(!expected.has("notice") || !outcome.err().isEmpty()).isTrue();
    if (expected.has("dictionary")) {
      Outcome.done(
          "code",
          file,
          "--dictionary",
          folder.resolve(expected.path("dictionary").asText()),
          "--out",
          out);
      assertThat(Files.readAllLines(out.resolve("activations.tsv")).size() - 1)
          .isCloseTo(expected.path("activations_about").asInt(), within(2));
    } else if (name.matches("clinical.*|emotiv-pro.*|mindwave.*")) {
      Outcome.done(
          Stream.concat(
                  Stream.of(
                      "learn", file, "--atoms", 2, "--length", 0.2, "--out", out.resolve("a.npz")),
                  options.stream())
              .toArray());
      assertThat(DictionaryFile.read(out.resolve("a.npz")).channelNames())
          .hasSize(expected.path("eeg_channels").size());
    }
  }

  private void assertAgrees(JsonNode found, JsonNode expected) {
    List<JsonNode> channels = Json.list(found, "channels");
    List<JsonNode> eeg =
        channels.stream().filter(channel -> channel.path("type").asText().equals("eeg")).toList();
    Map<String, Object> values =
        Map.of(
            "sfreq",
            found.path("sfreq").asInt(),
            "n_samples",
            found.path("samples").asInt(),
            "n_eeg",
            eeg.size(),
            "eeg_channels",
            eeg.stream()
                .map(channel -> channel.path("name").toString())
                .collect(Collectors.joining(",", "[", "]")),
            "gaps",
            Json.list(found, "gaps").stream()
                .map(gap -> "[" + gap.path("onset") + "," + gap.path("duration") + "]")
                .collect(Collectors.joining(",", "[", "]")));
    values.keySet().stream()
        .filter(expected::has)
        .forEach(
            key ->
                assertThat(values.get(key).toString())
                    .as(key)
                    .isEqualTo(expected.path(key).toString()));
    if (expected.has("events")) {
      assertThat(Json.list(found, "events"))
          .zipSatisfy(
              Json.list(expected, "events"),
              (event, wanted) -> {
                assertThat(event.path("label").asText()).isEqualTo(wanted.get(1).asText());
                assertThat(event.path("onset").asDouble())
                    .isCloseTo(
                        wanted.get(0).asDouble(),
                        within(expected.path("onset_tolerance").asDouble(1e-4)));
              });
    }
    Block all = TestData.matrix(out.resolve("x.npy"));
    for (int t = 0; t < expected.path("first_values_volts").size(); t++) {
      assertThat((double) all.values()[t * all.channels() + channels.indexOf(eeg.get(0))])
          .isCloseTo(expected.path("first_values_volts").get(t).asDouble(), within(1e-8));
    }
  }

  private void python(String script) throws Exception {
    Programs.run(
        "import datetime, mne, numpy as np, os, sys\nos.chdir(sys.argv[1])\n" + script,
        Programs.python("mne"),
        "-",
        out);
  }

  /**
   * Two parts that are joined at 20 s, with a bad span, an echo, a bad channel and two projectors.
   */
  private Path fif() throws Exception {
    python(
        """
        info = mne.create_info(['Fz', 'Cz', 'Pz', 'Oz', 'C3', 'C4'], 128, 'eeg')
        noise = np.random.default_rng(0).normal(0, 1e-5, (2, 6, 2560))
        raw = mne.concatenate_raws([mne.io.RawArray(part, info, first_samp=640) for part in noise])
        raw.set_meas_date(1e9)
        tones = np.arange(6.0, 44, 2)
        raw.annotations.append(np.r_[tones, tones + 0.008, 13], np.r_[np.zeros(38), 7], ['tone'] * 19 + ['light'] * 19 + ['BAD_move'])
        raw.info['bads'] = ['C4']
        raw.set_eeg_reference(projection=True)
        raw.add_proj(mne.compute_proj_raw(raw, n_eeg=1))
        raw.save('r_raw.fif')
        raw.annotations.save('a.txt')
        with open('a.csv', 'w') as table:  # As MNE writes it, which needs pandas.
            table.write('onset,duration,description\\n')
            for one in raw.annotations:
                date = one['orig_time'] + datetime.timedelta(seconds=one['onset'])
                table.write(f"{date:%Y-%m-%d %H:%M:%S.%f},{one['duration']},{one['description']}\\n")
        """);
    return out.resolve("r_raw.fif");
  }

  @Test
  void projectorsAnnotationsAndBadSpansAreThoseOfMne() throws Exception {
    Path file = fif();
    Outcome inspected =
        Outcome.done(
            "inspect", file, "--json", "--projectors", "on", "--samples", out.resolve("x.npy"));
    python(
        "np.testing.assert_allclose(np.load('x.npy'), mne.io.read_raw_fif('r_raw.fif', preload=True).apply_proj().get_data(), atol=1e-10)");
    assertThat(inspected.err()).contains("light seems to be an echo of tone", "2 segments");
    assertThat(inspected.json().at("/not_coded/C4").asText()).contains("bad");
    assertThat(inspected.json().path("marked").findValuesAsText("onset"))
        .containsExactly("8.0", "20.0");
    for (String table : List.of("a.txt", "a.csv")) {
      JsonNode found =
          Outcome.done("inspect", file, "--json", "--events", out.resolve(table)).json();
      assertThat(Json.list(found, "events"))
          .zipSatisfy(
              Json.list(inspected.json(), "events"),
              (one, own) ->
                  assertThat(one.path("onset").asDouble())
                      .isCloseTo(own.path("onset").asDouble(), within(1e-4)));
    }
    Outcome.done("learn", file, "--atoms", 2, "--out", out.resolve("d.npz"));
    Outcome.done("code", file, "--dictionary", out.resolve("d.npz"), "--reg", 1, "--out", out);
    assertThat(Files.readString(out.resolve("masks.tsv"))).contains("8\t7\tmarked");
    assertThat(ActivationsTable.read(out.resolve("activations.tsv"), notice -> {}))
        .isNotEmpty()
        .noneMatch(one -> one.onset() > 8 && one.onset() < 15);
  }

  @Test
  @Tag("long")
  void aRunMasksABadSpanAndRaisesNoAlertForIt() throws Exception {
    Outcome.done("run", fif(), "--atoms", 2, "--out", out.resolve("run"));
    assertThat(Files.readString(out.resolve("run/masks.tsv"))).contains("8\t7\tmarked");
    assertThat(Files.readString(out.resolve("run/alerts.jsonl"))).isEmpty();
    assertThat(Files.readString(out.resolve("run/responses.tsv")))
        .doesNotContain("BAD")
        .containsPattern("\n11\ttone\t.*true");
  }
}
