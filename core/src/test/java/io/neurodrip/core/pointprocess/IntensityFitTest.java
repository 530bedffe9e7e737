package io.neurodrip.core.pointprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class IntensityFitTest {
  private static List<Mask> masks(Random random, double duration, double share) {
    List<Mask> masks = new ArrayList<>();
    for (double t = 0; t < duration; t += 5) {
      double onset = t + random.nextDouble() * 5 * (1 - share);
      masks.add(new Mask(onset, onset + 5 * share, "outlier", List.of()));
    }
    return masks;
  }

  /**
   * The likelihood from its definition, integrated on a grid. Parameters: baseline, then α, m, σ.
   */
  private static double nll(
      double[] x, double[] events, List<double[]> stimuli, ObservedTime observed) {
    double step = 0.77 / 1000;
    double[] grid = IntStream.range(0, 1000).mapToDouble(i -> 0.03 + (i + 0.5) * step).toArray();
    double total = x[0] * observed.total();
    double[] intensity = DoubleStream.generate(() -> x[0]).limit(events.length).toArray();
    for (int d = 0; d < stimuli.size(); d++) {
      int at = 1 + 3 * d;
      DoubleUnaryOperator shape =
          delay ->
              delay < 0.03 || delay > 0.8
                  ? 0
                  : Math.exp(-Math.pow((delay - x[at + 1]) / x[at + 2], 2) / 2);
      double[] shapes = Arrays.stream(grid).map(shape).toArray();
      double height = x[at] / (Arrays.stream(shapes).sum() * step);
      for (double onset : stimuli.get(d)) {
        for (int i = 0; i < grid.length; i++) {
          total += observed.contains(onset + grid[i]) ? height * shapes[i] * step : 0;
        }
        for (int e = 0; e < events.length; e++) {
          intensity[e] += height * shape.applyAsDouble(events[e] - onset);
        }
      }
    }
    return total - Arrays.stream(intensity).map(Math::log).sum();
  }

  @Property(tries = 6, seed = "7")
  void theFitIsAMinimumOfTheLikelihoodWithMasksEdgesAndOverlaps(@ForAll long seed) {
    Random random = new Random(seed);
    double[] dense = Trains.renewal(150, () -> 0.3 + 0.6 * random.nextDouble());
    double[] sparse = Trains.poisson(random, 0.6, 150);
    ObservedTime observed = new ObservedTime(10, 140, masks(random, 150, 0.2));
    double[] events =
        Arrays.stream(
                Trains.merged(
                    Trains.poisson(random, 0.8, 150),
                    Trains.caused(random, dense, 1, 0.08, 0.08),
                    Trains.caused(random, sparse, 1.5, 0.6, 0.12)))
            .filter(observed::contains)
            .toArray();
    AtomIntensity fit = Trains.fit(events, Map.of("a", dense, "b", sparse), observed);
    double[] best =
        DoubleStream.concat(
                DoubleStream.of(fit.baseline()),
                fit.drivers().stream()
                    .flatMapToDouble(
                        one ->
                            DoubleStream.of(
                                one.alpha(),
                                one.parameters().get("m"),
                                one.parameters().get("sigma"))))
            .toArray();
    double least = nll(best, events, List.of(dense, sparse), observed);
    assertThat(fit.nll()).isCloseTo(least, within(0.03));
    for (int i = 0; i < 2 * best.length; i++) {
      double[] moved = best.clone();
      moved[i / 2] += (i % 2 == 0 ? 1 : -1) * (i / 2 % 3 == 1 || i < 2 ? 0.02 : 0.004);
      assertThat(nll(moved, events, List.of(dense, sparse), observed)).isGreaterThan(least - 0.01);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void withAThirdOfTheTimeMaskedAlphaStaysWithinFivePercent(boolean masksFollowStimuli) {
    double mean =
        IntStream.range(0, 100)
            .mapToDouble(
                seed -> {
                  Random random = new Random(new SplittableRandom(seed).nextLong());
                  double[] stimuli = Trains.renewal(500, () -> 1 + random.nextDouble());
                  List<Mask> masks =
                      masksFollowStimuli
                          ? Arrays.stream(stimuli)
                              .filter(onset -> random.nextDouble() < 0.75)
                              .mapToObj(
                                  onset ->
                                      new Mask(onset + 0.38, onset + 0.98, "outlier", List.of()))
                              .toList()
                          : masks(random, 500, 0.3);
                  ObservedTime observed = new ObservedTime(0, 500, masks);
                  double[] events =
                      Arrays.stream(
                              Trains.merged(
                                  Trains.poisson(random, 0.8, 500),
                                  Trains.caused(random, stimuli, 0.8, 0.4, 0.05)))
                          .filter(observed::contains)
                          .toArray();
                  Driver driver = new Driver("a", -1, stimuli, Support.DEFAULT, observed);
                  Drive start =
                      new Drive(driver, 0.1, TruncatedGaussian.nearest(0.3, 0.2, Support.DEFAULT));
                  return DrivenModel.fit(events, observed.total(), List.of(start))
                      .drives()
                      .get(0)
                      .alpha();
                })
            .average()
            .orElseThrow();
    assertThat(mean).isCloseTo(0.8, withinPercentage(5));
  }

  @Test
  void aLabelThatOnlyAccompaniesTheCauseIsNotDriving() {
    Random random = new Random(8);
    double[] cue = Trains.renewal(600, () -> 2 + random.nextDouble());
    double[] press =
        Arrays.stream(cue)
            .filter(onset -> random.nextDouble() < 0.7)
            .map(onset -> onset + 0.2 + 0.05 * random.nextGaussian())
            .toArray();
    double[] events =
        Trains.merged(Trains.poisson(random, 0.5, 600), Trains.caused(random, cue, 0.8, 0.5, 0.04));
    ObservedTime observed = new ObservedTime(0, 600, List.of());
    assertThat(Trains.fit(events, Map.of("cue", cue, "press", press), observed).drivers())
        .extracting(Response::driven)
        .containsExactly(true, false);
    assertThat(Trains.fit(events, Map.of("press", press), observed).drivers().get(0).driven())
        .isTrue();
  }

  @Test
  void aFitOnEveryCoreEqualsThatOnOne() {
    Random random = new Random(9);
    double[] cue = Trains.renewal(200, () -> 2 + random.nextDouble());
    List<Activation> activations = new ArrayList<>();
    for (int atom = 0; atom < 6; atom++) {
      for (double onset :
          Trains.merged(
              Trains.poisson(random, 0.5, 200),
              Trains.caused(random, cue, 0.1 * atom, 0.5, 0.04))) {
        activations.add(new Activation(onset, atom, 1));
      }
    }
    IntensityFit fit =
        new IntensityFit(
            new ObservedTime(0, 200, List.of()), Map.of("cue", cue), FitSettings.DEFAULTS);

    assertThat(fit.fitInParallel(activations, Legend.UNKNOWN))
        .usingRecursiveComparison()
        .withComparatorForType(Double::compare, Double.class)
        .isEqualTo(fit.fit(activations, Legend.UNKNOWN));
  }

  @Test
  void oneEventAfterEachPeriodicStimulusIsAResponse() {
    double[] stimuli = Trains.renewal(100, () -> 1);
    Response response =
        Trains.fit(
                Arrays.stream(stimuli).map(onset -> onset + 0.25).toArray(),
                Map.of("a", stimuli),
                new ObservedTime(0, 100, List.of()))
            .drivers()
            .get(0);
    assertThat(response.p()).isLessThan(0.001);
    assertThat(response.alpha()).isCloseTo(1, within(0.01));
    assertThat(response.latency()).isCloseTo(0.25, within(0.001));
  }

  @Test
  void withNoResponseTheTestKeepsItsLevel() {
    long small =
        IntStream.range(0, 400)
            .filter(
                seed -> {
                  Random random = new Random(new SplittableRandom(seed).nextLong());
                  double[] bursty =
                      Trains.renewal(
                          120,
                          () ->
                              random.nextExponential() * (random.nextDouble() < 0.6 ? 0.05 : 2.5));
                  return Trains.fit(
                              bursty,
                              Map.of("a", Trains.renewal(120, () -> 1.5)),
                              new ObservedTime(0, 120, List.of()))
                          .drivers()
                          .get(0)
                          .p()
                      < 0.05;
                })
            .count();
    assertThat(small).isBetween(6L, 30L);
  }

  @Test
  void whatCannotBeEstimatedIsUnknown() {
    Map<String, double[]> stimuli = Map.of("hidden", new double[] {5}, "seen", new double[] {15});
    AtomIntensity fit =
        Trains.fit(
            new double[] {1, 12, 19},
            stimuli,
            new ObservedTime(0, 20, List.of(new Mask(4, 7, "gap", List.of()))));
    assertThat(fit.baseline()).isCloseTo(3 / 17.0, within(1e-9));
    assertThat(fit.drivers())
        .extracting(Response::alpha, Response::latency, Response::p)
        .containsExactly(tuple(Double.NaN, Double.NaN, Double.NaN), tuple(0.0, Double.NaN, 1.0));
    assertThat(
            Trains.fit(
                    new double[] {1},
                    stimuli,
                    new ObservedTime(0, 20, List.of(new Mask(0, 20, "gap", List.of()))))
                .baseline())
        .isNaN();
  }
}
