package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.wire.Json;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** {@code locate} against MNE, and on a real recording. */
class LocationTest {
  private static final String HELMET =
      "formats/fif/mne-testing-data/sample_audvis_trunc_raw_sss.fif";

  @TempDir Path folder;

  private static JsonNode locate(Object dictionary, Object sensors, Object... more) {
    String list =
        Outcome.done(
                Stream.concat(
                        Stream.of("locate", dictionary, "--sensors", sensors, "--json"),
                        Arrays.stream(more))
                    .toArray())
            .out();
    return Json.parse(("{\"list\":" + list + "}").getBytes(UTF_8)).path("list");
  }

  private static double distance(JsonNode one, JsonNode other) {
    return Math.sqrt(
        IntStream.range(0, 3)
            .mapToDouble(i -> Math.pow(one.get(i).asDouble() - other.get(i).asDouble(), 2))
            .sum());
  }

  @ParameterizedTest
  @CsvSource({
    HELMET + ", meg",
    HELMET + ", eeg",
    "formats/fif/mne-python/test_ctf_comp_raw.fif, meg"
  })
  void dipolesAreMnes(String file, String kind) throws Exception {
    Programs.run(
        "",
        Programs.python("mne"),
        Programs.PROJECT.resolve("benchmarks/peers/mne_dipoles.py"),
        TestData.path(file),
        kind,
        5,
        folder);
    JsonNode wanted = TestData.json(folder.resolve("expected.json"));
    JsonNode found = locate(folder.resolve("dictionary.npz"), TestData.path(file));
    assertThat(found).hasSize(5);
    for (JsonNode dipole : found) {
      int atom = dipole.path("atom").asInt();
      assertThat(distance(dipole.path("position"), wanted.path("position").get(atom)))
          .isLessThan(0.002);
      assertThat(distance(dipole.path("orientation"), wanted.path("orientation").get(atom)))
          .isLessThan(0.05);
      assertThat(dipole.path("goodness").asDouble())
          .isCloseTo(wanted.path("goodness").get(atom).asDouble(), within(0.002));
    }
  }

  @Test
  void aRealBlinkComesFromTheEyesAndTheOriginMovesTheHead() {
    Path dictionary = TestData.path("recordings/eeglab-visual/dictionary.npz");
    Path recording = TestData.path("recordings/eeglab-visual/eeglab_data.edf");
    JsonNode found = locate(dictionary, recording);
    assertThat(found.at("/0/place").asText()).isEqualTo("eyes");
    assertThat(found.at("/1/name").asText()).isEqualTo("parietal alpha?");
    assertThat(
            distance(
                found.at("/1/position"),
                locate(dictionary, recording, "--origin", "0.01,0.015,0.044").at("/1/position")))
        .isCloseTo(0.01, within(1e-4));
    assertThat(Outcome.of("locate", dictionary, "--sensors", recording, "--origin", "0,0,40").err())
        .contains("--origin is in metres");
    Outcome few =
        Outcome.of(
            "locate", dictionary, "--sensors", recording, "--channels", "Fz, Cz, Pz, C3, C4,");
    assertThat(few.status()).isEqualTo(2);
    assertThat(few.err()).contains("too few sensors", "at least 12");
  }

  @Test
  void aBareArrayHasNoPositions() {
    Outcome outcome =
        Outcome.of(
            "locate",
            TestData.path("coding/meg/dictionary.npz"),
            "--sensors",
            TestData.path("coding/meg/signal.npy"));
    assertThat(outcome.status()).isEqualTo(2);
    assertThat(outcome.err()).contains("no positions");
  }

  /** So the geometry has passed through the topics whole. */
  @Test
  void theReportOfARunDrawsTheSameDipoles() throws Exception {
    Path dictionary = folder.resolve("atoms.npz");
    Outcome.done(
        "learn", TestData.path(HELMET), "--atoms", 6, "--length", 0.1, "--out", dictionary);
    Outcome.done(
        "run", TestData.path(HELMET), "--dictionary", dictionary, "--out", folder.resolve("run"));
    JsonNode found = locate(dictionary, TestData.path(HELMET));
    try (Browser browser = new Browser()) {
      browser.driver.get(folder.resolve("run/report.html").toUri().toString());
      JsonNode drawn =
          Json.parse(
                  browser
                      .driver
                      .executeScript("return document.getElementById('data').textContent")
                      .toString()
                      .getBytes(UTF_8))
              .at("/detail/dipoles/atoms");
      assertThat(drawn).hasSize(6);
      IntStream.range(0, 6)
          .forEach(
              k ->
                  assertThat(distance(drawn.get(k).path("position"), found.get(k).path("position")))
                      .isLessThan(0.001));
      assertThat(browser.count(".card .dipole")).isEqualTo(6);
      assertThat(browser.count(".card .dipole canvas"))
          .isEqualTo((int) found.valueStream().filter(one -> one.hasNonNull("place")).count());
      assertThat(browser.faults()).isEmpty();
    }
  }
}
