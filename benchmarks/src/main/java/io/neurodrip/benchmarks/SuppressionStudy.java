package io.neurodrip.benchmarks;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Suppression;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Simulated suppression under masks: whether its share and span are recovered, and whether anything
 * else passes for it.
 */
final class SuppressionStudy {
  private static final int RUNS = 400;
  private static final double SECONDS = 900;
  private static final double FROM = 0.5;
  private static final double TO = 3;

  private SuppressionStudy() {}

  /**
   * Cues 6 to 10 s apart thin some events by a share, and may add others. A tenth of the time is
   * masked.
   */
  static Suppression fit(
      int seed,
      Trains.Rhythm rhythm,
      double share,
      BiFunction<SplittableRandom, Double, DoubleStream> added) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] cues = Trains.renewal(SECONDS, () -> random.nextDouble(6, 10));
    DoubleStream kept =
        Arrays.stream(Trains.spontaneous(rhythm, random, SECONDS))
            .filter(
                time -> {
                  int before = Sorted.countUpTo(cues, time - FROM);
                  return before == 0
                      || time >= cues[before - 1] + TO
                      || random.nextDouble() >= share;
                });
    List<Mask> masks =
        Arrays.stream(Trains.renewal(SECONDS, () -> 20 * random.nextExponential()))
            .mapToObj(onset -> new Mask(onset, onset + random.nextDouble(4), "outlier", List.of()))
            .toList();
    return requireNonNull(
        Trains.fit(
                DoubleStream.concat(
                    kept, Arrays.stream(cues).flatMap(cue -> added.apply(random, cue))),
                cues,
                new ObservedTime(0, SECONDS, masks),
                FitSettings.DEFAULTS)
            .suppression());
  }

  static List<Suppression> fits(
      int runs,
      Trains.Rhythm rhythm,
      double share,
      BiFunction<SplittableRandom, Double, DoubleStream> added) {
    return IntStream.range(0, runs)
        .parallel()
        .mapToObj(seed -> fit(seed, rhythm, share, added))
        .toList();
  }

  static void print(Tables tables) {
    Map<String, BiFunction<SplittableRandom, Double, DoubleStream>> additions =
        new LinkedHashMap<>();
    additions.put("", (random, cue) -> DoubleStream.empty());
    additions.put(
        ", after a response", (random, cue) -> Trains.caused(random, cue, 0.8, 0.2, 0.05));
    additions.put(
        ", before a rebound",
        (random, cue) ->
            Arrays.stream(Trains.renewal(1.5, () -> random.nextExponential() / 0.8))
                .map(time -> cue + TO + time));
    additions.put(
        ", with a late, broad response", (random, cue) -> Trains.caused(random, cue, 2, 4, 0.4));
    tables.head(
        "simulated: " + RUNS + " runs, suppressed from 0.5 to 3 s",
        "true share",
        "p < 0.05",
        "median share",
        "from",
        "to",
        "the interval holds it");
    for (Trains.Rhythm rhythm : List.of(Trains.Rhythm.POISSON, Trains.Rhythm.BURSTY)) {
      additions.forEach(
          (name, added) -> {
            for (double share : name.isEmpty() ? List.of(0.0, 0.3, 0.6, 0.9) : List.of(0.0, 0.6)) {
              List<Suppression> all = fits(RUNS, rhythm, share, added);
              ToDoubleFunction<ToDoubleFunction<Suppression>> median =
                  of -> Quantiles.median(all.stream().mapToDouble(of).toArray());
              tables.row(
                  "%s%s|%.1f|%.1f%%|%.2f|%.2f|%.2f|%.1f%%",
                  rhythm.name().toLowerCase(Locale.ROOT),
                  name,
                  share,
                  100.0 * all.stream().filter(one -> one.p() < 0.05).count() / RUNS,
                  median.applyAsDouble(Suppression::share),
                  median.applyAsDouble(Suppression::from),
                  median.applyAsDouble(Suppression::to),
                  100.0
                      * all.stream().filter(one -> one.shareInterval().contains(share)).count()
                      / RUNS);
            }
          });
    }
  }
}
