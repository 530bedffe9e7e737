package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.tables.EventsTable;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real response that is taken away, through {@code run} with no option set. */
class ResponsesTest {
  @TempDir Path folder;

  @Test
  void aSpellersLostP300IsOneAlertWithinADozenStimuli() throws IOException {
    Path data = TestData.path("recordings/speller");
    List<Stimulus> stimuli = EventsTable.read(data.resolve("s3-events.tsv"), notice -> {});
    double[] targets =
        stimuli.stream()
            .filter(one -> one.label().equals("target"))
            .mapToDouble(Stimulus::onset)
            .toArray();
    List<Stimulus> changed = new ArrayList<>(stimuli);
    changed.removeIf(one -> one.label().equals("target") && one.onset() >= targets[90]);
    Random random = new Random(0);
    IntStream.range(91, targets.length)
        .forEach(
            i ->
                changed.add(new Stimulus(random.nextDouble(targets[i - 1], targets[i]), "target")));
    changed.sort(Comparator.comparingDouble(Stimulus::onset));
    EventsTable.write(folder.resolve("events.tsv"), changed);

    Outcome run =
        Outcome.done(
            "run",
            data.resolve("s3.edf"),
            "--events",
            folder.resolve("events.tsv"),
            "--out",
            folder);

    assertThat(run.out().lines().limit(3))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("stimulus"),
            line -> assertThat(line).startsWith("other").contains("not watched: "),
            line -> assertThat(line).startsWith("target").endsWith("response-lost is raised"));
    assertThat(records("alerts.jsonl"))
        .filteredOn(alert -> alert.has("label") && !alert.has("part_of"))
        .singleElement()
        .satisfies(
            alert -> {
              assertThat(alert.path("alert").asText()).isEqualTo("response-lost/target");
              assertThat(alert.path("time").asDouble()).isBetween(targets[90], targets[103]);
            });
    JsonNode before =
        records("intensities.jsonl").stream()
            .filter(window -> window.path("end").asInt() == 140)
            .findFirst()
            .orElseThrow()
            .at("/responses/1");
    assertThat(before.path("watched").asBoolean()).isTrue();
    assertThat(before.path("alpha").asDouble()).isGreaterThan(0.5);
    assertThat(before.path("latency").asDouble()).isBetween(0.2, 0.5);
    assertThat(
            Json.parse(Files.readAllBytes(folder.resolve("summary.json")))
                .at("/responses/1/p")
                .asDouble())
        .isLessThan(0.001);
    assertThat(Files.readAllLines(folder.resolve("responses.tsv")))
        .startsWith("onset\tlabel\tsize\tdelay\tmasked")
        .hasSize(1 + changed.size());
  }

  private List<JsonNode> records(String name) throws IOException {
    return Files.readAllLines(folder.resolve(name)).stream()
        .<JsonNode>map(line -> Json.parse(line.getBytes(UTF_8)))
        .toList();
  }
}
