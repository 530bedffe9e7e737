package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.wire.DecoderRecords;
import io.neurodrip.core.decoding.DecisionRules;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.Flash;
import io.neurodrip.core.decoding.Selector;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Decoders on real recordings, through the commands. It prints the figures of the manual's page.
 */
@Tag("long")
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class BciTest {
  private static final int SELECTIONS = 2000;
  private static final int MAX_REPETITIONS = 30;

  @TempDir Path folder;

  private static Path real(String name) {
    return TestData.path("recordings/" + name);
  }

  private JsonNode score(List<?> training, Object... test) {
    Outcome.done(
        Stream.concat(Stream.of("train", "--out", folder.resolve("d.npz")), training.stream())
            .toArray());
    return Outcome.done(
            Stream.concat(
                    Stream.of("decode", "--json", "--decoder", folder.resolve("d.npz")),
                    Arrays.stream(test))
                .toArray())
        .json();
  }

  private static double mean(String what, DoubleStream figures) {
    double[] all = figures.toArray();
    System.out.println(what + ": " + Arrays.toString(all));
    return Arrays.stream(all).average().orElseThrow();
  }

  @Test
  void flickerCarriesOverToAnotherRecordingAndTheJobDecidesAsDecodeDoes() throws IOException {
    Function<String, Path> events = name -> real("ssvep/" + name + "-events.tsv");
    Function<String, Path> signal = name -> real("ssvep/" + name + "_raw.fif");
    List<JsonNode> scores =
        Stream.of("s1", "s2", "s3")
            .map(
                person ->
                    score(
                        List.of(
                            signal.apply(person + "-1"),
                            "--events",
                            events.apply(person + "-1"),
                            "--kind",
                            "rhythm",
                            "--frequencies",
                            "13,17,21",
                            "--classes",
                            "rest,13,17,21"),
                        signal.apply(person + "-2"),
                        "--events",
                        events.apply(person + "-2")))
            .toList();
    assertThat(mean("flicker", scores.stream().mapToDouble(one -> one.path("accuracy").asDouble())))
        .isGreaterThanOrEqualTo(0.76);

    Outcome.done(
        "run",
        signal.apply("s3-2"),
        "--events",
        events.apply("s3-2"),
        "--decoder",
        folder.resolve("d.npz"),
        "--atoms",
        2,
        "--out",
        folder.resolve("run"));
    assertThat(
            Files.readAllLines(folder.resolve("run/decisions.tsv")).stream()
                .skip(1)
                .map(line -> Double.valueOf(line.split("\t", -1)[2])))
        .containsExactlyElementsOf(
            scores
                .get(2)
                .path("decisions")
                .valueStream()
                .map(one -> one.path("score").asDouble())
                .toList());
  }

  @Test
  void imaginedMovementCarriesOverToAnotherRun() {
    List<Double> aucs = new ArrayList<>();
    for (String person : List.of("S002", "S003")) {
      List<Path> runs =
          Stream.of("04", "08", "12")
              .map(run -> real("motor-imagery/" + person + "R" + run + ".edf"))
              .toList();
      for (Path held : runs) {
        aucs.add(
            score(
                    Stream.concat(
                            runs.stream().filter(run -> !run.equals(held)),
                            Stream.of("--kind", "rhythm", "--classes", "T1,T2"))
                        .toList(),
                    held)
                .path("auc")
                .asDouble());
      }
    }
    assertThat(mean("imagery", aucs.stream().mapToDouble(auc -> auc))).isGreaterThanOrEqualTo(0.8);
  }

  @Test
  void aContinuousDecoderFollowsACueWithinASecondAndAHalf() {
    List<Path> runs =
        Stream.of("04", "08", "12").map(run -> real("motor-imagery/S002R" + run + ".edf")).toList();
    double[] delays = {1, 1.5, 2, 2.5, 3.5};
    List<double[]> trials = new ArrayList<>();
    for (Path held : runs) {
      Stream<Object> options = Stream.of("--kind", "rhythm", "--classes", "T1,T2", "--every", 0.1);
      TreeMap<Double, String> decided = new TreeMap<>();
      score(Stream.concat(runs.stream().filter(run -> !run.equals(held)), options).toList(), held)
          .path("decisions")
          .forEach(
              one -> decided.put(one.path("onset").asDouble(), one.path("predicted").asText()));
      for (JsonNode cue : Outcome.done("inspect", held, "--json").json().path("events")) {
        String label = cue.path("label").asText();
        if (!label.equals("T0")) {
          trials.add(
              Arrays.stream(delays)
                  .mapToObj(
                      delay -> decided.floorEntry(cue.path("onset").asDouble() + delay + 1e-6))
                  .mapToDouble(decision -> decision.getValue().equals(label) ? 1 : 0)
                  .toArray());
        }
      }
    }
    double[] accuracies = new double[delays.length];
    Arrays.setAll(
        accuracies, at -> trials.stream().mapToDouble(one -> one[at]).average().orElseThrow());

    System.out.println("feedback: " + Arrays.toString(accuracies));
    assertThat(accuracies[1]).isGreaterThan(0.75);
    assertThat(accuracies[4]).isGreaterThan(0.85);
  }

  @ParameterizedTest
  @CsvSource({"s1,0.96", "s3,0.87"})
  void aSpellersHeldBackTrialsSelectTheRightLetter(String person, double auc) throws IOException {
    Path signal = real("speller/" + person + ".edf");
    List<String> lines = Files.readAllLines(real("speller/" + person + "-events.tsv"));
    Path first = Files.write(folder.resolve("first.tsv"), lines.subList(0, 601));
    Path second =
        Files.write(
            folder.resolve("second.tsv"),
            Stream.concat(Stream.of(lines.get(0)), lines.stream().skip(601)).toList());
    JsonNode scored =
        score(
            List.of(signal, "--events", first, "--classes", "other,target"),
            signal,
            "--events",
            second);
    assertThat(scored.path("auc").asDouble()).isGreaterThan(auc);

    Map<Boolean, List<DecoderModel.Verdict>> trials =
        scored
            .path("decisions")
            .valueStream()
            .map(DecoderRecords::verdict)
            .map(
                one ->
                    new DecoderModel.Verdict(
                        one.decision(),
                        one.probabilities(),
                        one.decision().isMasked()
                            ? 0
                            : Math.log(one.probabilities()[1] / one.probabilities()[0])))
            .collect(
                Collectors.partitioningBy(
                    one -> one.decision().stimulus().label().equals("target")));
    List<Selector.Selection> made = new ArrayList<>();
    int[] rightAfter = new int[MAX_REPETITIONS];
    Random random = new Random(1);
    for (int selection = 0; selection < SELECTIONS; selection++) {
      deal(trials, random, made, rightAfter);
    }
    long right = made.stream().filter(one -> one.name().equals(one.choice())).count();
    System.out.printf(
        "%s: AUC %.4f; %d of %d right, %d not told, after %.1f flashes; fixed repetitions are as often right after %d%n",
        person,
        scored.path("auc").asDouble(),
        right,
        made.size(),
        made.stream().filter(one -> one.choice() == null).count(),
        made.stream().mapToInt(Selector.Selection::flashes).average().orElseThrow(),
        12
            * (1
                + IntStream.range(0, MAX_REPETITIONS)
                    .filter(repetition -> rightAfter[repetition] >= right)
                    .findFirst()
                    .orElse(-2)));
    assertThat(made).hasSize(SELECTIONS);
    assertThat(right).isGreaterThanOrEqualTo(SELECTIONS * 95 / 100);
  }

  /**
   * Deals trials, none twice, onto the rows and columns of a grid. The selection's name is the
   * attended cell.
   */
  private static void deal(
      Map<Boolean, List<DecoderModel.Verdict>> trials,
      Random random,
      List<Selector.Selection> made,
      int[] rightAfter) {
    trials.values().forEach(some -> Collections.shuffle(some, random));
    Map<Boolean, Iterator<DecoderModel.Verdict>> decks =
        Map.of(true, trials.get(true).iterator(), false, trials.get(false).iterator());
    int attended = random.nextInt(36);
    Selector selector = new Selector(made::add);
    List<Integer> lines = new ArrayList<>(IntStream.range(0, 12).boxed().toList());
    double[] sums = new double[36];
    for (int repetition = 0; repetition < MAX_REPETITIONS; repetition++) {
      Collections.shuffle(lines, random);
      for (int line : lines) {
        List<Integer> lit =
            IntStream.range(0, 36)
                .filter(cell -> line < 6 ? cell / 6 == line : cell % 6 == line - 6)
                .boxed()
                .toList();
        DecoderModel.Verdict verdict = decks.get(lit.contains(attended)).next();
        lit.forEach(cell -> sums[cell] += verdict.evidence());
        selector.add(
            0,
            new Flash(lit.stream().map(String::valueOf).toList(), "" + attended, 36),
            verdict,
            0,
            DecisionRules.DEFAULTS.certainty());
      }
      rightAfter[repetition] +=
          Arrays.stream(sums).filter(sum -> sum >= sums[attended]).count() == 1 ? 1 : 0;
    }
  }
}
