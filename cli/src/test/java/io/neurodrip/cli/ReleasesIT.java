package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.connectors.kafka.KafkaAccess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * What each release stored still opens. A folder under {@code releases} holds a dictionary, a
 * decoder and a savepoint, which was taken in the middle of an alert. Before a format changes, add
 * the present one with {@code -Drelease=NAME}, and never change an older one.
 */
@Timeout(value = 6, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
@Tag("long")
class ReleasesIT {
  private static final Path RELEASES = Path.of("src/test/releases").toAbsolutePath();
  private static final int SAVED_AT = 225;

  @TempDir Path folder;

  static List<Path> releases() throws IOException {
    String added = System.getProperty("release");
    if (added != null) {
      Files.createDirectories(RELEASES.resolve(added));
    }
    try (Stream<Path> all = Files.list(RELEASES)) {
      return all.sorted().toList();
    }
  }

  private Service serve(EmbeddedBroker broker, Path release, Object... more) throws IOException {
    return new Service(
        folder.resolve("service"),
        Stream.concat(
                Arrays.stream(more),
                Stream.of(
                    "--kafka",
                    broker.address(),
                    "--parallelism",
                    1,
                    "--window",
                    60,
                    "--slide",
                    10,
                    "--dictionary",
                    release.resolve("dictionary.npz"),
                    "--decoder",
                    release.resolve("decoder.npz"),
                    "--average-channels",
                    "Cz"))
            .toArray());
  }

  private void add(EmbeddedBroker broker, Path release) throws Exception {
    Outcome.done("simulate", "--out", folder, "--duration", 100, "--sfreq", 128);
    Outcome.done(
        "learn",
        folder.resolve("recording.edf"),
        "--atoms",
        6,
        "--out",
        release.resolve("dictionary.npz"));
    Outcome.done(
        "train",
        folder.resolve("recording.edf"),
        "--classes",
        "touch,tone",
        "--channels",
        "Cz,Pz",
        "--out",
        release.resolve("decoder.npz"));
    Service service = serve(broker, release, "--state", folder.resolve("state"));
    try (PlainClient client = new PlainClient(broker.address())) {
      client.await("intensities", "r", window -> window.path("end").asInt() == SAVED_AT - 5);
    }
    Files.move(save(service, folder.resolve("state")), release.resolve("savepoint"));
  }

  @ParameterizedTest
  @MethodSource("releases")
  void itsSavepointGoesOnAsIfUndisturbed(Path release) throws Exception {
    resume(release, false);
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.1.0", "0.1.0-state-2"})
  void anOlderFormatDoesSoWhenItIsSavedAgainAtOnce(String release) throws Exception {
    resume(RELEASES.resolve(release), true);
  }

  /** The scores are those that each release gave. */
  @ParameterizedTest
  @CsvSource({"0.1.0/decoder.npz,-1.514621", "0.1.0-state-4/rhythm.npz,3.5812327"})
  void itsDecoderGivesTheSameScores(String file, double first) {
    Outcome.done("simulate", "--out", folder, "--duration", 20, "--sfreq", 128);
    assertThat(
            Outcome.done(
                    "decode",
                    folder.resolve("recording.edf"),
                    "--decoder",
                    RELEASES.resolve(file),
                    "--json")
                .json()
                .at("/decisions/3/score")
                .asDouble())
        .isCloseTo(first, within(1e-4));
  }

  private Path save(Service service, Path state) throws InterruptedException {
    Path savepoint =
        Path.of(
            Outcome.done("savepoint", "--state", state, "--out", folder, "--stop").out().strip());
    service.stop();
    return savepoint;
  }

  private void resume(Path release, boolean savesAgain) throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0);
        Operation operation = new Operation(new KafkaAccess(broker.address()), "r", "fixed")) {
      KafkaAccess kafka = new KafkaAccess(broker.address());
      operation.playUntil(SAVED_AT, 0);
      if (release.toFile().list().length == 0) {
        add(broker, release);
      }
      Path savepoint = release.resolve("savepoint");
      if (savesAgain) {
        Path state = folder.resolve("again");
        savepoint = save(serve(broker, release, "--state", state, "--savepoint", savepoint), state);
      }
      Service service = serve(broker, release, "--savepoint", savepoint);
      operation.finish();
      List<JsonNode> expected = Operation.undisturbed(kafka);
      try (PlainClient client = new PlainClient(broker.address())) {
        // Another CPU rounds differently, so the two are close and not equal.
        JsonNode window = client.await("intensities", "r", one -> one.path("end").asInt() == 250);
        assertThat(window.findValues("events"))
            .zipSatisfy(
                expected.stream()
                    .filter(one -> one.path("end").asInt() == 250)
                    .findFirst()
                    .orElseThrow()
                    .findValues("events"),
                (found, wanted) -> assertThat(found.asInt()).isCloseTo(wanted.asInt(), within(2)));
        assertThat(
                client
                    .await(
                        "alerts",
                        "r",
                        alert ->
                            alert.path("state").asText().equals("cleared")
                                && alert.path("kind").asText().equals("response-lost"))
                    .path("raised")
                    .asDouble())
            .isBetween(170.0, (double) SAVED_AT);
        for (String topic : List.of("decisions", "averages")) {
          Predicate<JsonNode> later =
              one -> Math.max(one.path("onset").asDouble(), one.path("time").asDouble()) > 230;
          String figure = topic.equals("decisions") ? "score" : "amplitude";
          assertThat(client.await(topic, "r", later).path(figure).asDouble(Double.MAX_VALUE))
              .isCloseTo(
                  client.await(topic, "undisturbed", later).path(figure).asDouble(), within(1e-3));
        }
        assertThat(client.on("alerts", "r"))
            .noneMatch(alert -> alert.path("kind").asText().equals("analysis-failed"));
      } finally {
        service.stop();
      }
    }
  }
}
