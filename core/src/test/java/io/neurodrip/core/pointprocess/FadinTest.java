package io.neurodrip.core.pointprocess;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FadinTest {
  private static FitSettings settings(KernelFamily family, boolean hawkes) {
    return new FitSettings(Support.DEFAULT, family, true, hawkes, Periods.DEFAULT);
  }

  private static List<Activation> of(int atom, double[] onsets) {
    return Arrays.stream(onsets).mapToObj(onset -> new Activation(onset, atom, 1)).toList();
  }

  @ParameterizedTest
  @EnumSource
  void aKernelsMassAndMomentsAreThoseOfItsDensity(KernelFamily family) {
    for (Kernel kernel : family.spread(Support.DEFAULT)) {
      double[] delays = IntStream.range(0, 7700).mapToDouble(i -> 0.03 + (i + 0.5) / 1e4).toArray();
      Function<DoubleUnaryOperator, Double> mean =
          f -> Arrays.stream(delays).map(t -> f.applyAsDouble(t) * kernel.density(t) / 1e4).sum();
      assertThat(mean.apply(t -> 1)).isCloseTo(1, within(1e-4));
      assertThat(mean.apply(t -> t < 0.33 ? 1 : 0))
          .isCloseTo(kernel.mass(0.03, 0.33), within(1e-4));
      assertThat(mean.apply(t -> t)).isCloseTo(kernel.mean(), within(1e-4));
      assertThat(Math.sqrt(mean.apply(t -> Math.pow(t - kernel.mean(), 2))))
          .isCloseTo(kernel.deviation(), within(1e-4));
    }
  }

  @Property(tries = 20, seed = "4")
  void theConstantsEqualAPassOverTheObservedCells(@ForAll long seed) {
    Random random = new Random(seed);
    Grid grid = Grid.of(Support.DEFAULT);
    double[][] trains = {Trains.poisson(random, 2, 30), Trains.poisson(random, 1, 30)};
    PairCounts counts = new PairCounts(grid);
    for (double start : new double[] {0, 3, 7}) {
      ObservedTime observed =
          new ObservedTime(
              start + 0.001, start + 20.001, List.of(new Mask(10.003, 11.507, "", List.of())));
      List<Driver> drivers =
          IntStream.range(0, 2)
              .mapToObj(j -> new Driver("d" + j, -1, trains[j], Support.DEFAULT, observed))
              .toList();
      Map<String, long[]> cells =
          drivers.stream()
              .collect(Collectors.toMap(Driver::key, driver -> grid.cells(driver.onsets)));
      counts.moveTo(cells, cells.keySet());
      SquaredIntensity squared = new SquaredIntensity(drivers, observed, grid, counts);
      double[][] kernels = {
        random.doubles(grid.lags()).toArray(), random.doubles(grid.lags()).toArray()
      };
      double[][] added = new double[2][4000];
      for (int j = 0; j < 2; j++) {
        for (long cell : grid.cells(drivers.get(j).onsets)) {
          for (int lag = 0; lag < grid.lags(); lag++) {
            int s = (int) cell + grid.firstLag() + lag;
            added[j][s] += observed.contains(s * grid.step()) ? kernels[j][lag] : 0;
          }
        }
      }
      assertThat(dot(squared.seen[0], kernels[0]))
          .isCloseTo(Arrays.stream(added[0]).sum(), within(1e-6));
      assertThat(dot(squared.others(0, kernels), kernels[0]))
          .isCloseTo(dot(added[0], added[1]), within(1e-6));
      assertThat(
              dot(
                  Arrays.stream(squared.own(0)).mapToDouble(row -> dot(row, kernels[0])).toArray(),
                  kernels[0]))
          .isCloseTo(dot(added[0], added[0]), within(1e-6));
    }
  }

  private static double dot(double[] a, double[] b) {
    return IntStream.range(0, a.length).mapToDouble(i -> a[i] * b[i]).sum();
  }

  @ParameterizedTest
  @EnumSource
  void eachFamilyRecoversItsOwnKernelThroughMasks(KernelFamily family) {
    Random random = new Random(2);
    Kernel truth = family.near(0.5, 0.07, Support.DEFAULT);
    double[] stimuli = Trains.renewal(2000, () -> 0.5 + random.nextDouble());
    double[] caused =
        Arrays.stream(stimuli)
            .flatMap(
                onset ->
                    Arrays.stream(Trains.poisson(random, 20, 0.77))
                        .map(t -> t + 0.03)
                        .filter(t -> 20 * random.nextDouble() < 0.7 * truth.density(t))
                        .map(t -> onset + t))
            .toArray();
    ObservedTime observed =
        new ObservedTime(
            0,
            2000,
            IntStream.range(0, 600)
                .mapToObj(i -> new Mask(3.3 * i, 3.3 * i + 1, "", List.of()))
                .toList());
    AtomIntensity fit =
        new IntensityFit(observed, Map.of("tone", stimuli), settings(family, false))
            .fitQuickly(of(0, Trains.merged(caused, Trains.poisson(random, 0.5, 2000))))
            .atoms()
            .get(0);
    Response response = fit.drivers().get(0);
    assertThat(response.alpha()).isCloseTo(0.7, within(0.07));
    assertThat(response.latency()).isCloseTo(truth.mean(), within(0.01));
    assertThat(response.jitter()).isCloseTo(truth.deviation(), within(0.012));
    assertThat(fit.goodness().p()).isGreaterThan(0.01);
    assertThat(response.histogram().rates().stream().mapToDouble(rate -> rate * 0.77 / 32).sum())
        .isGreaterThan(0.7 + 0.5 * 0.77 - 0.05);
  }

  @Test
  void onlyTheAtomThatExcitesAnotherIsFound() {
    Random random = new Random(5);
    double[] first = Trains.poisson(random, 1, 1000);
    List<Activation> all =
        Stream.concat(
                of(0, first).stream(),
                of(
                    1,
                    Trains.merged(
                        Trains.poisson(random, 0.5, 1000),
                        Trains.caused(random, first, 0.5, 0.3, 0.04)))
                    .stream())
            .toList();
    Intensities fit =
        new IntensityFit(
                new ObservedTime(0, 1000, List.of()),
                Map.of(),
                settings(KernelFamily.RAISED_COSINE, true))
            .fitQuickly(all);
    assertThat(fit.atoms())
        .flatExtracting(AtomIntensity::drivers)
        .extracting(Response::driven)
        .containsExactly(false, false, true, false);
    assertThat(fit.atoms().get(1).drivers().get(0).latency()).isCloseTo(0.3, within(0.01));
  }

  @Test
  void aBeatIsNoPoissonProcessAndASuppressedRhythmShowsItsFall() {
    Random random = new Random(6);
    double[] stimuli = Trains.renewal(900, () -> 3);
    ObservedTime observed = new ObservedTime(0, 900, List.of());
    assertThat(
            Trains.fit(
                    Trains.renewal(900, () -> 0.8 + 0.1 * random.nextDouble()), Map.of(), observed)
                .goodness()
                .p())
        .isLessThan(1e-6);
    for (double kept : new double[] {0.4, 0}) {
      double[] events =
          Arrays.stream(Trains.poisson(random, 2, 900))
              .filter(t -> Math.abs((t + 1.5) % 3 - 1.5) > 0.25 || random.nextDouble() < kept)
              .toArray();
      RateChange rates =
          Trains.fit(events, Map.of("press", stimuli), observed).drivers().get(0).rates();
      assertThat(rates.during().interval().contains(kept - 1)).isTrue();
      assertThat(rates.during().chanceOfFall()).isLessThan(1e-6);
      assertThat(rates.after().interval().contains(0)).isTrue();
    }
  }
}
