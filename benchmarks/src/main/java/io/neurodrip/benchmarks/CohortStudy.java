package io.neurodrip.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.LocationRecords;
import io.neurodrip.core.cohort.CovariateTrend;
import io.neurodrip.core.cohort.Measure;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Dipoles against MNE's, and simulated cohorts whose truth is known, both through the launcher. */
final class CohortStudy {
  private static final int PATTERNS = 50;
  private static final int PEOPLE = 60;
  private static final int SEEDS = Integer.getInteger("seeds", 3);
  private static final int SHUFFLES = 1000;

  private CohortStudy() {}

  private static void require(ProcessBuilder command) throws IOException, InterruptedException {
    if (command.start().waitFor() != 0) {
      throw new IOException(command.command() + " failed");
    }
  }

  private static void python(String script, Object... arguments)
      throws IOException, InterruptedException {
    require(Peers.script(script, arguments).inheritIO());
  }

  private static double distance(double[] one, JsonNode other) {
    return Math.sqrt(
        IntStream.range(0, 3)
            .mapToDouble(i -> Math.pow(one[i] - other.path(i).asDouble(), 2))
            .sum());
  }

  static void printDipoles(Tables tables) throws Exception {
    String neuromag = "mne-testing-data/sample_audvis_trunc_raw_sss.fif";
    tables.head(
        PATTERNS + " patterns with 10% noise",
        "median from MNE's (mm)",
        "furthest (mm)",
        "largest difference in goodness");
    for (String[] sensors :
        new String[][] {
          {neuromag, "meg"},
          {neuromag, "grad"},
          {"mne-python/test_ctf_comp_raw.fif", "meg"},
          {neuromag, "eeg"},
          {neuromag, "both"}
        }) {
      try (Teardown teardown = new Teardown()) {
        Path folder = teardown.scratchFolder();
        Path recording = ReferenceData.path("formats/fif/" + sensors[0]);
        python("mne_dipoles.py", recording, sensors[1], PATTERNS, folder);
        require(
            Service.command(
                    "locate",
                    folder.resolve("dictionary.npz").toString(),
                    "--sensors",
                    recording.toString(),
                    "--json")
                .redirectOutput(folder.resolve("found.json").toFile()));
        JsonNode found =
            Json.parse(
                    ("{\"list\":" + Files.readString(folder.resolve("found.json")) + "}")
                        .getBytes(UTF_8))
                .path("list");
        JsonNode wanted = Json.parse(Files.readAllBytes(folder.resolve("expected.json")));
        double[] millimetres =
            IntStream.range(0, PATTERNS)
                .mapToDouble(
                    k ->
                        1000
                            * distance(
                                LocationRecords.numbers(found.path(k), "position"),
                                wanted.path("position").path(k)))
                .sorted()
                .toArray();
        tables.row(
            "%s, %s|%.2f|%.2f|%.4f",
            recording.getFileName(),
            sensors[1],
            millimetres[PATTERNS / 2],
            millimetres[PATTERNS - 1],
            IntStream.range(0, PATTERNS)
                .mapToDouble(
                    k ->
                        Math.abs(
                            found.path(k).path("goodness").asDouble()
                                - wanted.path("goodness").path(k).asDouble()))
                .max()
                .orElseThrow());
      }
    }
  }

  private static List<Map<String, String>> rows(Path table) throws IOException {
    List<String[]> lines =
        Files.readAllLines(table).stream().map(line -> line.split("\t", -1)).toList();
    return lines.stream()
        .skip(1)
        .map(
            cells ->
                IntStream.range(0, cells.length)
                    .boxed()
                    .collect(Collectors.toMap(c -> lines.get(0)[c], c -> cells[c])))
        .toList();
  }

  private static double number(Map<String, String> row, String column) {
    return Double.parseDouble(Objects.requireNonNull(row.get(column)));
  }

  /** Returns the seconds that the command took. Its heap is held to what two people need. */
  private static double study(Path folder, int people, int seed) throws Exception {
    python("mne_cohort.py", folder.resolve("bids"), people, seed);
    ProcessBuilder cohort =
        Service.command("cohort", "bids", "--out", "out")
            .directory(folder.toFile())
            .redirectOutput(ProcessBuilder.Redirect.DISCARD);
    cohort.environment().put("NEURODRIP_JAVA_OPTS", "-Xmx600m -Xlog:gc:gc.log");
    long began = System.nanoTime();
    require(cohort);
    return (double) (System.nanoTime() - began) / 1e9;
  }

  static void printCohorts(Tables tables) throws Exception {
    tables.head(
        PEOPLE + " simulated people",
        "task-related groups",
        "its people",
        "from the truth (mm)",
        "slope of its rate",
        "true slope",
        "artifacts",
        "other groups' trends",
        "shuffles of age with a trend",
        "seconds",
        "most heap after a collection (MB)");
    for (int seed = 1; seed <= SEEDS; seed++) {
      try (Teardown teardown = new Teardown()) {
        Path folder = teardown.scratchFolder();
        double seconds = study(folder, PEOPLE, seed);
        JsonNode truth = Json.parse(Files.readAllBytes(folder.resolve("bids/truth.json")));
        List<Map<String, String>> groups = rows(folder.resolve("out/groups.tsv"));
        List<Map<String, String>> related =
            groups.stream().filter(group -> "true".equals(group.get("task_related"))).toList();
        Map<String, String> beta = related.get(0);
        Map<Boolean, List<Map<String, String>>> trends =
            rows(folder.resolve("out/trends.tsv")).stream()
                .collect(
                    Collectors.partitioningBy(
                        trend -> Objects.equals(trend.get("group"), beta.get("group"))));
        Map<String, String> rate =
            Objects.requireNonNull(trends.get(true)).stream()
                .filter(trend -> "burst_rate".equals(trend.get("measure")))
                .findFirst()
                .orElseThrow();
        tables.row(
            "seed %d|%s|%.0f|%.1f|%.4f (%.4f to %.4f)|%.4f|%s|%d|%.1f%%|%.0f|%d",
            seed,
            related.stream().map(group -> group.get("name")).toList(),
            number(beta, "people"),
            1000
                * distance(
                    Stream.of("x", "y", "z").mapToDouble(axis -> number(beta, axis)).toArray(),
                    truth.path("position")),
            number(rate, "slope"),
            number(rate, "slope_low"),
            number(rate, "slope_high"),
            truth.path("slope").asDouble(),
            groups.stream()
                .filter(group -> "true".equals(group.get("artifact")))
                .map(group -> group.get("name"))
                .toList(),
            Objects.requireNonNull(trends.get(false)).stream()
                .filter(trend -> "true".equals(trend.get("significant")))
                .count(),
            100 * shuffled(folder.resolve("out")),
            seconds,
            Service.mostHeap(folder.resolve("gc.log")));
      }
    }
  }

  /** The share of shuffles of the ages in which any trend is found. */
  private static double shuffled(Path out) throws IOException {
    Map<String, Map<String, Double>> values = new TreeMap<>();
    for (Map<String, String> row : rows(out.resolve("measures.tsv"))) {
      values
          .computeIfAbsent(row.get("group") + " " + row.get("measure"), key -> new TreeMap<>())
          .put(Objects.requireNonNull(row.get("participant_id")), number(row, "value"));
    }
    List<Measure> measures =
        values.values().stream().map(byId -> new Measure("", "", byId)).toList();
    List<Map<String, String>> people = rows(out.resolve("covariates.tsv"));
    return (double)
            IntStream.range(0, SHUFFLES)
                .filter(
                    seed -> {
                      List<Map<String, String>> others = new ArrayList<>(people);
                      Collections.shuffle(
                          others, new Random(new SplittableRandom(seed).nextLong()));
                      Map<String, Double> ages =
                          IntStream.range(0, people.size())
                              .boxed()
                              .collect(
                                  Collectors.toMap(
                                      i ->
                                          Objects.requireNonNull(
                                              people.get(i).get("participant_id")),
                                      i -> number(others.get(i), "value")));
                      return CovariateTrend.all(List.of(measures), Map.of("age", ages)).stream()
                          .anyMatch(CovariateTrend::isFound);
                    })
                .count()
        / SHUFFLES;
  }

  static void printGrowth(Tables tables) throws Exception {
    tables.head("simulated people", "seconds", "most heap after a collection (MB)");
    for (int people : new int[] {30, 300}) {
      try (Teardown teardown = new Teardown()) {
        Path folder = teardown.scratchFolder();
        tables.row(
            "%d|%.0f|%d",
            people, study(folder, people, 0), Service.mostHeap(folder.resolve("gc.log")));
      }
    }
  }
}
