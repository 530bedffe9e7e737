package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.tables.TextTable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Tag("long")
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class CohortTest {
  private static final String HOSTILE = "<img src=x>/../=1";

  @TempDir Path folder;

  private static List<Map<String, String>> rows(Path file) {
    List<Map<String, String>> rows = new ArrayList<>();
    try (TextTable table =
        new TextTable(file, file.endsWith("people.tsv") ? "status" : "group", notice -> {})) {
      while (table.next()) {
        rows.add(
            table.header().stream()
                .collect(Collectors.toMap(name -> name, name -> table.text(table.column(name)))));
      }
    }
    return rows;
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(row.get(column));
  }

  @Test
  void aSimulatedBetaBurstIsFoundPlacedAndFollowedWithAge() throws Exception {
    Path bids = folder.resolve("bids");
    Path out = folder.resolve("out");
    Programs.run(
        "",
        Programs.python("mne"),
        Programs.PROJECT.resolve("benchmarks/peers/mne_cohort.py"),
        bids,
        14);
    JsonNode truth = TestData.json(bids.resolve("truth.json"));
    Path newcomer =
        Files.move(
            bids.resolve("sub-014/eeg/sub-014_task-press_eeg.fif"), folder.resolve("new_raw.fif"));
    Path damaged =
        Files.writeString(bids.resolve("sub-014/eeg/sub-014_task-press_eeg.fif"), "no recording");
    Files.writeString(
        bids.resolve("participants.tsv"), HOSTILE + "\t50\tF\n", StandardOpenOption.APPEND);

    assertThat(Outcome.done("cohort", bids, "--out", out).err())
        .contains("sub-014 is left out", damaged.toString());
    assertThat(rows(out.resolve("people.tsv")))
        .filteredOn(person -> person.get("status").equals("failed"))
        .map(person -> person.get("participant_id"))
        .containsExactly("sub-014", HOSTILE);
    List<Map<String, String>> groups = rows(out.resolve("groups.tsv"));
    assertThat(groups)
        .filteredOn(group -> group.get("artifact").equals("true"))
        .map(group -> group.get("name"))
        .contains("blink?", "heartbeat?");
    assertThat(groups)
        .filteredOn(group -> group.get("task_related").equals("true"))
        .singleElement()
        .satisfies(
            beta -> {
              assertThat(beta)
                  .containsEntry("name", "left central beta?")
                  .containsEntry("label", "press");
              IntStream.range(0, 3)
                  .forEach(
                      axis ->
                          assertThat(number(beta, "xyz".substring(axis, axis + 1)))
                              .isCloseTo(
                                  truth.path("position").get(axis).asDouble(), within(0.005)));
              assertThat(rows(out.resolve("trends.tsv")))
                  .filteredOn(
                      trend ->
                          trend.get("group").equals(beta.get("group"))
                              && trend.get("measure").equals("burst_rate"))
                  .singleElement()
                  .satisfies(
                      rate -> {
                        assertThat(number(rate, "slope_low")).isPositive();
                        assertThat(truth.path("slope").asDouble())
                            .isBetween(number(rate, "slope_low"), number(rate, "slope_high"));
                      });
              // The population's atom finds a new person's bursts, which pause at their presses
              // too.
              Outcome.done(
                  "code",
                  newcomer,
                  "--dictionary",
                  out.resolve("dictionary.npz"),
                  "--out",
                  folder.resolve("new"));
              assertThat(
                      Outcome.done(
                              "fit",
                              folder.resolve("new/activations.tsv"),
                              "--events",
                              bids.resolve("sub-014/eeg/sub-014_task-press_events.tsv"),
                              "--duration",
                              200,
                              "--json")
                          .json()
                          .path("atoms")
                          .valueStream()
                          .filter(atom -> atom.path("atom").asText().equals(beta.get("group")))
                          .findFirst()
                          .orElseThrow()
                          .at("/drivers/0/rates/during_change")
                          .asDouble())
                  .isLessThan(-0.5);
            });
    try (Browser browser = new Browser()) {
      browser.driver.get(out.resolve("report.html").toUri().toString());
      browser.awaitText(".group:nth-child(1 of .group)", "Task-related");
      browser.awaitText("td", HOSTILE);
      assertThat(browser.count(".group .dipole canvas")).isGreaterThan(2);
      assertThat(browser.count("img, link, script[src]")).isZero();
      assertThat(browser.faults()).isEmpty();
    }

    String measures = Files.readString(out.resolve("measures.tsv"));
    Files.delete(out.resolve("people/sub-003/activations.tsv"));
    Files.writeString(
        bids.resolve("sub-005/eeg/sub-005_task-press_events.tsv"), "\n", StandardOpenOption.APPEND);
    assertThat(Outcome.done("cohort", bids, "--out", out, "--covariates", "AGE").err())
        .contains("resumed: 11 of 15");
    assertThat(out.resolve("measures.tsv")).hasContent(measures);
  }

  @Test
  void bareArraysKeepTheirChannelsApart() throws Exception {
    String array = TestData.path("coding/eeg/signal.npy").toAbsolutePath().toString();
    Path table =
        Files.writeString(
            folder.resolve("table.csv"), "person,file\na," + array + "\nb," + array + "\n");
    Outcome.done(
        "cohort",
        table,
        "--out",
        folder.resolve("out"),
        "--atoms",
        2,
        "--sfreq",
        128,
        "--channels",
        "ch3,ch4,ch9");
    assertThat(DictionaryFile.read(folder.resolve("out/dictionary.npz")).channelNames())
        .containsExactly("ch3", "ch4", "ch9");
  }

  @Test
  void realBlinksAreAnArtifactAndTwoPeopleProveNothing() throws Exception {
    Path table =
        Files.writeString(
            folder.resolve("table.csv"),
            "person,file\n"
                + Stream.of("S002", "S003")
                    .map(
                        id ->
                            id
                                + ","
                                + TestData.path("recordings/motor-imagery/" + id + "R04.edf")
                                    .toAbsolutePath()
                                + "\n")
                    .collect(Collectors.joining()));
    assertThat(Outcome.done("cohort", table, "--out", folder.resolve("out"), "--atoms", 6).out())
        .contains("2 of 2 people", "0 of those task-related", "No trend could be tested");
    assertThat(rows(folder.resolve("out/groups.tsv")))
        .anySatisfy(
            group ->
                assertThat(group)
                    .containsEntry("name", "blink?")
                    .containsEntry("place", "eyes")
                    .containsEntry("artifact", "true"));
    assertThat(
            Outcome.of(
                    "cohort",
                    table,
                    "--out",
                    folder.resolve("out"),
                    "--atoms",
                    6,
                    "--drivers",
                    "T9")
                .err())
        .contains("--drivers names T9", "T1");
  }
}
