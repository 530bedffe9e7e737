package io.neurodrip.core.pointprocess;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Normal;
import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * How an atom's α changes with a number that each stimulus carries. If that is 1 for one label and
 * 0 for another, the slope is the difference of their α.
 *
 * <p>One kernel is fitted to all the stimuli, blind to their numbers. Each stimulus's events,
 * weighted by that kernel, estimate its own α, and those estimates are regressed on the numbers.
 *
 * @param stimuli those that have a number, and whose kernel was observed
 * @param p for the hypothesis that α does not change, allowing for the atoms that were tested with
 *     it
 */
@API(status = API.Status.INTERNAL)
public record AlphaSlope(int atom, int stimuli, double slope, Interval interval, double p) {
  /** An atom whose best range of delays is less surprising than this has no α to speak of. */
  private static final double DRIVEN = 6;

  private static final int MIN_STIMULI = 10;
  private static final int STEPS = 200;
  private static final double MIN_OBSERVED_MASS = 0.95;

  /** For each atom that some stimuli drive. {@code number} is NaN for a stimulus that has none. */
  public static List<AlphaSlope> of(
      Collection<Activation> activations,
      Collection<Stimulus> stimuli,
      ToDoubleFunction<Stimulus> number,
      ObservedTime observed,
      Legend legend,
      Support support) {
    List<Stimulus> numbered =
        stimuli.stream()
            .filter(one -> Double.isFinite(number.applyAsDouble(one)))
            .sorted(Comparator.comparingDouble(Stimulus::onset))
            .toList();
    double[] onsets = numbered.stream().mapToDouble(Stimulus::onset).toArray();
    double[] numbers = numbered.stream().mapToDouble(number).toArray();
    List<AlphaSlope> slopes = new ArrayList<>();
    IntensityFit.byAtom(activations, Legend.UNKNOWN)
        .forEach(
            (atom, all) -> {
              // An atom that was made from these stimuli would favour their label.
              if (onsets.length >= MIN_STIMULI && legend.seed(atom).isEmpty()) {
                ObservedTime time =
                    legend.since(atom) > 0 ? observed.after(legend.since(atom)) : observed;
                double[] events = Arrays.stream(all).filter(time::contains).toArray();
                kernel(events, new Driver("", -1, onsets, support, time))
                    .map(
                        kernel ->
                            regress(atom, alphas(events, onsets, kernel, time, support), numbers))
                    .filter(slope -> Double.isFinite(slope.p))
                    .ifPresent(slopes::add);
              }
            });
    return slopes.stream()
        .map(
            one ->
                new AlphaSlope(
                    one.atom,
                    one.stimuli,
                    one.slope,
                    one.interval,
                    Math.min(1, one.p * slopes.size())))
        .toList();
  }

  private static Optional<Kernel> kernel(double[] events, Driver driver) {
    if (events.length == 0 || driver.coverage < MIN_STIMULI) {
      return Optional.empty();
    }
    double seconds = driver.observed.total();
    RescaledTime flat = new RescaledTime(driver.observed, events.length / seconds, List.of());
    return Optional.of(new DelayScan(driver, flat).peak(flat.at(events)))
        .filter(peak -> peak.surprise() > DRIVEN)
        .map(
            peak ->
                DrivenModel.fitRoughly(events, seconds, List.of(peak.start(driver)))
                    .drives()
                    .get(0)
                    .kernel());
  }

  /**
   * Σ κ(delay) / ∫ κ² for each stimulus, which is its α plus a constant; NaN if it was not
   * observed.
   */
  private static double[] alphas(
      double[] events, double[] onsets, Kernel kernel, ObservedTime observed, Support support) {
    double step = support.width() / STEPS;
    double energy =
        IntStream.range(0, STEPS)
            .mapToDouble(i -> step * Math.pow(kernel.density(support.from() + (i + 0.5) * step), 2))
            .sum();
    return Arrays.stream(onsets)
        .map(
            onset -> {
              double[] mass = {0};
              observed.within(
                  onset + support.from(),
                  onset + support.to(),
                  (from, to) -> mass[0] += kernel.mass(from - onset, to - onset));
              return mass[0] < MIN_OBSERVED_MASS
                  ? Double.NaN
                  : Arrays.stream(
                              events,
                              Sorted.countUpTo(events, onset + support.from()),
                              Sorted.countUpTo(events, onset + support.to()))
                          .map(event -> kernel.density(event - onset))
                          .sum()
                      / energy;
            })
        .toArray();
  }

  /**
   * Counts are skewed and mostly 0, so the test takes the larger of the sandwich's error and the
   * one that shuffling the numbers would give.
   */
  private static AlphaSlope regress(int atom, double[] alphas, double[] numbers) {
    int[] seen = IntStream.range(0, alphas.length).filter(i -> !Double.isNaN(alphas[i])).toArray();
    double[] x = centred(numbers, seen);
    double[] y = centred(alphas, seen);
    double squares = Arrays.stream(x).map(value -> value * value).sum();
    double slope = IntStream.range(0, x.length).mapToDouble(i -> x[i] * y[i]).sum() / squares;
    Interval interval =
        Interval.around(
            slope,
            IntStream.range(0, x.length)
                .mapToDouble(i -> x[i] * (y[i] - slope * x[i]) / squares)
                .toArray());
    double shuffled =
        Math.sqrt(Arrays.stream(y).map(value -> value * value).sum() / (x.length - 1) / squares);
    double error = Math.max(interval.error(), shuffled);
    return new AlphaSlope(
        atom,
        x.length,
        slope,
        interval,
        x.length >= MIN_STIMULI && error > 0
            ? 2 * Normal.above(Math.abs(slope) / error)
            : Double.NaN);
  }

  private static double[] centred(double[] values, int[] picked) {
    double mean = Arrays.stream(picked).mapToDouble(i -> values[i]).average().orElse(0);
    return Arrays.stream(picked).mapToDouble(i -> values[i] - mean).toArray();
  }
}
