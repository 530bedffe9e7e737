package io.neurodrip.benchmarks;

import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.alerts.Watch;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How soon physiological alerts come, and how often they are false, under the default rules. */
final class AlertStudy {
  private static final int ATOMS = 12;
  private static final List<String> LABELS = List.of("tone", "touch");

  /** A change to atom 0's response to the first label, and the alert that should tell of it. */
  record Change(String name, double strength, double shift, AlertKind kind) {}

  static final Change VANISHED = new Change("response gone", 0, 0, AlertKind.RESPONSE_LOST);
  static final Change LATE = new Change("100 ms later", 1, 0.1, AlertKind.LATENCY_SHIFT);
  private static final Change NONE = new Change("none", 1, 0, AlertKind.RESPONSE_LOST);

  private record Outcome(List<Alert> raised, double[] changed) {}

  private AlertStudy() {}

  /**
   * Labels take turns, one stimulus a second. Atoms under {@code driven} answer one label each with
   * an α of 0.8 at 0.4 ± 0.05 s, over a Poisson background of 0.8 a second.
   */
  private static Outcome simulate(
      long seed, int driven, double duration, double changeAt, Change change) {
    SplittableRandom random = new SplittableRandom(seed);
    List<Alert> raised = new ArrayList<>();
    Watch watch =
        new Watch(
            Support.DEFAULT,
            List.of(),
            new AlertBoard(
                AlertRules.DEFAULTS,
                (what, alert) -> {
                  if (what == AlertBoard.Change.RAISED
                      && alert.subject().kind().category().equals("physiological")) {
                    raised.add(alert);
                  }
                }));
    watch.add(new Era(0, new Legend("study", Collections.nCopies(ATOMS, ""), List.of())));
    double[] onsets = Trains.renewal(duration, () -> random.nextDouble(0.8, 1.2));
    List<Activation> activations = new ArrayList<>();
    for (int k = 0; k < ATOMS; k++) {
      int atom = k;
      DoubleStream caused =
          IntStream.range(0, atom < driven ? onsets.length : 0)
              .filter(i -> i % 2 == atom % 2)
              .mapToDouble(i -> onsets[i])
              .flatMap(
                  onset -> {
                    Change now = atom == 0 && onset >= changeAt ? change : NONE;
                    return Trains.caused(random, onset, 0.8 * now.strength, 0.4 + now.shift, 0.05);
                  });
      DoubleStream.concat(
              Arrays.stream(Trains.spontaneous(Trains.Rhythm.POISSON, random, duration)), caused)
          .forEach(time -> activations.add(new Activation(time, atom, 1)));
    }
    activations.stream().sorted(Comparator.comparingDouble(Activation::onset)).forEach(watch::add);
    for (int i = 0; i < onsets.length; i++) {
      watch.advance(onsets[i]);
      watch.add(new Stimulus(onsets[i], LABELS.get(i % 2)));
    }
    return new Outcome(
        raised,
        IntStream.range(0, onsets.length)
            .filter(i -> i % 2 == 0 && onsets[i] >= changeAt)
            .mapToDouble(i -> onsets[i])
            .toArray());
  }

  /** Per run, the stimuli from the change to its alert, ascending; infinite if that never came. */
  static double[] delays(Change change, int driven, int runs, int patience) {
    return IntStream.range(0, runs)
        .parallel()
        .mapToDouble(
            run -> {
              Outcome outcome = simulate(run, driven, 520 + 2.0 * patience, 520, change);
              return outcome.raised.stream()
                  .filter(
                      alert ->
                          alert.subject().equals(new Subject(change.kind, 0, LABELS.get(0), ""))
                              && alert.time() > 520)
                  .mapToDouble(alert -> Sorted.countUpTo(outcome.changed, alert.time() - 0.79))
                  .findFirst()
                  .orElse(Double.POSITIVE_INFINITY);
            })
        .sorted()
        .toArray();
  }

  /** The physiological alerts of some recordings of 8 hours in which nothing changes. */
  static List<Alert> falseAlerts(int driven, int recordings) {
    return IntStream.range(0, recordings)
        .parallel()
        .boxed()
        .flatMap(run -> simulate(1000 + run, driven, 8 * 3600, 0, NONE).raised.stream())
        .toList();
  }

  static void print(Tables tables) {
    tables.head(
        "stimuli until the alert, 100 runs: median (90%)", "2 atoms driven", "all 12 driven");
    for (Change change :
        List.of(
            VANISHED,
            LATE,
            new Change("40 ms later", 1, 0.04, AlertKind.LATENCY_SHIFT),
            new Change("α halved", 0.5, 0, AlertKind.RESPONSE_LOST))) {
      int patience = change.equals(VANISHED) || change.equals(LATE) ? 120 : 600;
      List<double[]> delays =
          Stream.of(2, ATOMS).map(driven -> delays(change, driven, 100, patience)).toList();
      DoubleFunction<String> count =
          delay -> Double.isFinite(delay) ? Long.toString((long) delay) : "over " + patience;
      tables.row(
          "%s|%s",
          change.name,
          delays.stream()
              .map(all -> count.apply(all[50]) + " (" + count.apply(all[90]) + ")")
              .collect(Collectors.joining("|")));
    }
  }

  static void printFalse(Tables tables) {
    tables.head("atoms driven", "false alerts in 400 hours", "per 8 hours");
    for (int driven : new int[] {ATOMS, 2}) {
      List<Alert> alerts = falseAlerts(driven, 50);
      tables.row(
          "%d|%s|%.2f",
          driven,
          alerts.stream()
              .collect(
                  Collectors.groupingBy(
                      alert -> alert.subject().kind(), TreeMap::new, Collectors.counting())),
          alerts.size() / 50.0);
    }
  }
}
