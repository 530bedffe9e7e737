package io.neurodrip.benchmarks;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.Estimate;
import io.neurodrip.core.responses.ResponseFit;
import io.neurodrip.core.statistics.Quantiles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Each label's own response on real recordings, with no option set. The changes are made by us. */
final class ResponseStudy {
  private static final int DRAWS = 10;
  private static final int NULL_DRAWS = 1000;

  /** A recording, and the label whose response is changed. */
  record Case(String name, Signal signal, String label) {}

  /**
   * Per draw, ascending, the stimuli from the change to the alert; and the draws of the right kind.
   */
  record Outcome(double[] delays, int rightKind) {
    double median() {
      return (delays[(delays.length - 1) / 2] + delays[delays.length / 2]) / 2;
    }
  }

  /** The stimuli from the stop to the alert, and the alerts before the stop. */
  record Planted(double clarity, double delay, boolean rightKind, long falseAlerts, int blind) {}

  private ResponseStudy() {}

  static Signal muse(int run) {
    return Signal.real("muse-p300/run-" + run + ".csv");
  }

  static List<Case> cases() {
    return List.of(
        new Case("speller s1, targets", Signal.real("speller/s1.edf"), "target"),
        new Case("speller s3, targets", Signal.real("speller/s3.edf"), "target"),
        new Case("eeglab-visual, square", Signal.real("eeglab-visual/eeglab_data.edf"), "square"),
        new Case(
            "muse-p300, six runs joined, as one label",
            IntStream.rangeClosed(1, 6)
                .mapToObj(ResponseStudy::muse)
                .reduce(Signal::then)
                .orElseThrow()
                .asOneLabel("any"),
            "any"));
  }

  /** The change begins at 60% of the stimuli in the first draw, and at 55 to 65% in the others. */
  static Outcome change(Case one, Change change, int draws) {
    double[] onsets = one.signal.onsets(one.label);
    List<Map.Entry<Double, Boolean>> outcomes =
        IntStream.range(0, draws)
            .parallel()
            .mapToObj(
                draw -> {
                  SplittableRandom random = new SplittableRandom(draw);
                  double from =
                      onsets[
                          (int)
                              (onsets.length * (draw == 0 ? 0.6 : random.nextDouble(0.55, 0.65)))];
                  Monitored seen = change.apply(one.signal, one.label, from, random).monitored();
                  return Map.entry(
                      seen.delay(one.label, from - 0.06),
                      !seen.raised.isEmpty()
                          && seen.raised.stream()
                              .allMatch(
                                  alert ->
                                      alert.time() > from
                                          && alert.subject().kind() == change.kind
                                          && alert.subject().label().equals(one.label)));
                })
            .toList();
    return new Outcome(
        outcomes.stream().mapToDouble(Map.Entry::getKey).sorted().toArray(),
        (int) outcomes.stream().filter(Map.Entry::getValue).count());
  }

  static Planted planted(int number, PlantedOperation.Course course, long seed) {
    PlantedOperation operation = PlantedOperation.of(number, course, seed);
    Monitored seen = operation.signal().monitored();
    double change =
        operation.stop()
            - (course == PlantedOperation.Course.FADING ? PlantedOperation.FADE_SECONDS : 0);
    return new Planted(
        Quantiles.median(
            seen.trials.stream()
                .mapToDouble(trial -> trial.standing().clarity())
                .filter(Double::isFinite)
                .toArray()),
        seen.delay(PlantedOperation.LABEL, change),
        seen.alertAfter(PlantedOperation.LABEL, change)
            .filter(alert -> alert.subject().kind() == AlertKind.RESPONSE_LOST)
            .isPresent(),
        seen.raised.stream().filter(alert -> alert.time() <= change).count(),
        seen.blind.size());
  }

  /** Every real recording that is long enough to hold a response. */
  static List<String> recordings() {
    try (Stream<Path> files = Files.walk(ReferenceData.path("recordings"))) {
      return files
          .filter(file -> file.toString().matches(".*\\.(edf|fif|csv)"))
          .map(file -> ReferenceData.path("recordings").relativize(file).toString())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The p of stimuli at random times in up to two minutes of each recording in turn. */
  static double[] nulls(int draws) {
    List<Signal> signals = recordings().stream().map(Signal::real).toList();
    return IntStream.range(0, draws)
        .parallel()
        .mapToDouble(
            draw -> {
              SplittableRandom random = new SplittableRandom(draw);
              Signal whole = signals.get(draw % signals.size());
              int samples = (int) Math.min(whole.samples(), 120 * whole.layout().sfreq());
              int first = random.nextInt(whole.samples() - samples + 1) * whole.channels();
              Signal part =
                  new Signal(
                      whole.layout(),
                      Arrays.copyOfRange(whole.values(), first, first + samples * whole.channels()),
                      List.of());
              Monitored seen =
                  part.with(
                          random
                              .doubles(random.nextInt(40, 300), 0, part.duration())
                              .mapToObj(onset -> new Stimulus(onset, "random"))
                              .toList())
                      .monitored();
              return Estimate.of(seen.trials).p();
            })
        .toArray();
  }

  static void print(Tables tables) {
    printChanges(tables);
    printOperations(tables);
    printTests(tables);
  }

  static void printChanges(Tables tables) {
    tables.head(
        "real, changed; median stimuli of " + DRAWS + " draws (right kind)",
        "d′",
        "α",
        "expected",
        "lost",
        "50 ms later",
        "60% weaker",
        "lost from 250 ms on",
        "alerts if unchanged");
    for (Case one : cases()) {
      Monitored unchanged = one.signal.monitored();
      ResponseFit fit = unchanged.fit(one.label);
      tables.row(
          "%s|%.1f|%.2f|%.0f|%s|%d",
          one.name,
          fit.standing().clarity(),
          fit.alpha(),
          fit.standing().expectedDelay(),
          Arrays.stream(Change.values())
              .map(change -> change(one, change, DRAWS))
              .map(outcome -> AlertBoard.say("%.1f (%d)", outcome.median(), outcome.rightKind))
              .collect(Collectors.joining("|")),
          unchanged.raised.size());
    }
    List<Monitored> all =
        recordings().parallelStream()
            .map(Signal::real)
            .filter(signal -> !signal.stimuli().isEmpty())
            .map(Signal::monitored)
            .toList();
    tables.head(
        "real, unchanged, with their own markers",
        "labels watched at the end",
        "alerts of a change",
        "not-watched");
    tables.row(
        "%d|%d|%d|%d",
        all.size(),
        all.stream()
            .flatMap(one -> ResponseFit.byLabel(one.trials, List.of()).stream())
            .filter(fit -> fit.standing().watched())
            .count(),
        all.stream().mapToInt(one -> one.raised.size()).sum(),
        all.stream().mapToInt(one -> one.blind.size()).sum());
  }

  static void printOperations(Tables tables) {
    tables.head(
        "planted in 9 real operations",
        "d′",
        "losses seen",
        "median stimuli",
        "each",
        "false alerts",
        "not-watched");
    for (PlantedOperation.Course course : PlantedOperation.Course.values()) {
      for (int seed = 0; seed < 3; seed++) {
        int draw = seed;
        List<Planted> all =
            PlantedOperation.CASES.parallelStream()
                .map(number -> planted(number, course, draw))
                .toList();
        tables.row(
            "%s, draw %d|%.1f to %.1f|%d|%.0f|%s|%d|%d",
            course.name().toLowerCase(Locale.ROOT).replace('_', ' '),
            seed + 1,
            all.stream().mapToDouble(Planted::clarity).min().orElseThrow(),
            all.stream().mapToDouble(Planted::clarity).max().orElseThrow(),
            all.stream().filter(Planted::rightKind).count(),
            Quantiles.median(all.stream().mapToDouble(Planted::delay).toArray()),
            all.stream()
                .map(one -> AlertBoard.say("%.0f", one.delay))
                .collect(Collectors.joining(", ")),
            all.stream().mapToLong(Planted::falseAlerts).sum(),
            all.stream().mapToInt(Planted::blind).sum());
      }
    }
  }

  static void printTests(Tables tables) {
    tables.head("real: muse-p300, run", "p, all stimuli", "p, non-targets", "p, targets");
    for (int run = 1; run <= 6; run++) {
      Monitored apart = muse(run).monitored();
      tables.row(
          "%d|%.1g|%.1g|%.1g",
          run,
          muse(run).asOneLabel("any").monitored().fit("any").estimate().p(),
          apart.fit("1").estimate().p(),
          apart.fit("2").estimate().p());
    }
    double[] ps = Arrays.stream(nulls(NULL_DRAWS)).filter(Double::isFinite).toArray();
    tables.head(
        "real, stimuli at random times: draws with a p", "p < 0.05", "p < 0.01", "p < 0.001");
    tables.row(
        "%d|%s",
        ps.length,
        DoubleStream.of(0.05, 0.01, 0.001)
            .mapToObj(
                level ->
                    AlertBoard.say(
                        "%.1f%%",
                        100.0
                            * (double) Arrays.stream(ps).filter(p -> p < level).count()
                            / ps.length))
            .collect(Collectors.joining("|")));
  }
}
