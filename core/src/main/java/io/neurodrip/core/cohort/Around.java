package io.neurodrip.core.cohort;

import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.IntensityFit;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.pointprocess.Periods;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * One person's bursts around one label's stimuli.
 *
 * @param rates bursts a second of observed time: before, during and after
 * @param sums the thesis's activation sums in the same periods, as shares of the person's mean
 * @param course the rate in {@link #BINS} equal bins over all three periods; NaN where nothing was
 *     observed
 * @param latency that of the bursts which the stimuli drive; NaN if they drive none
 */
record Around(double[] rates, double[] sums, double[] course, double latency) {
  static final int BEFORE = 0;
  static final int DURING = 1;
  static final int AFTER = 2;
  static final int BINS = 20;

  /** Measures the bursts around the stimuli; empty if a period was never observed. */
  static Optional<Around> of(
      List<Burst> bursts,
      double multiplicity,
      double[] stimuli,
      ObservedTime observed,
      CohortSettings settings) {
    Periods periods = settings.periods();
    double[] edges = {periods.before(), periods.during(), periods.after(), periods.end()};
    double[] rates = perSecond(bursts, burst -> multiplicity, stimuli, observed, edges);
    if (!Arrays.stream(rates).allMatch(Double::isFinite)) {
      return Optional.empty();
    }
    double mean = bursts.stream().mapToDouble(Burst::size).sum() / observed.total();
    Response driven =
        new IntensityFit(observed, Map.of("", stimuli), FitSettings.of(settings.support()))
            .fitQuickly(bursts.stream().map(burst -> new Activation(burst.onset(), 0, 1)).toList())
            .atoms()
            .get(0)
            .drivers()
            .get(0);
    double[] bins = new double[BINS + 1];
    Arrays.setAll(bins, bin -> edges[0] + (edges[3] - edges[0]) * bin / BINS);
    double[] sums = perSecond(bursts, burst -> burst.size() / mean, stimuli, observed, edges);
    double[] course = perSecond(bursts, burst -> multiplicity, stimuli, observed, bins);
    return Optional.of(
        new Around(rates, sums, course, driven.driven() ? driven.latency() : Double.NaN));
  }

  private static double[] perSecond(
      List<Burst> bursts,
      ToDoubleFunction<Burst> weight,
      double[] stimuli,
      ObservedTime observed,
      double[] edges) {
    double[] onsets = bursts.stream().mapToDouble(Burst::onset).toArray();
    double[] rates = new double[edges.length - 1];
    for (int period = 0; period < rates.length; period++) {
      double seconds = 0;
      for (double stimulus : stimuli) {
        double from = stimulus + edges[period];
        double to = stimulus + edges[period + 1];
        List<Burst> inside =
            bursts.subList(Sorted.countUpTo(onsets, from), Sorted.countUpTo(onsets, to));
        rates[period] += inside.stream().mapToDouble(weight).sum();
        seconds += observed.before(to) - observed.before(from);
      }
      rates[period] /= seconds;
    }
    return rates;
  }
}
