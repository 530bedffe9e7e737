package io.neurodrip.core.cohort;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.commons.math3.stat.regression.SimpleRegression;
import org.junit.jupiter.api.Test;

class RegressionTest {
  private static double[] noisy(Random random, double[] x, DoubleUnaryOperator mean) {
    return Arrays.stream(x)
        .map(value -> mean.applyAsDouble(value) + random.nextGaussian())
        .toArray();
  }

  @Property(tries = 30, seed = "1")
  void theLineIsThatOfLeastSquaresWithNoNarrowerInterval(@ForAll long seed) {
    Random random = new Random(seed);
    double[] age = random.doubles(30, 18, 88).toArray();
    double[] rate = noisy(random, age, years -> 0.02 * years);
    SimpleRegression reference = new SimpleRegression();
    IntStream.range(1, age.length).forEach(i -> reference.addData(age[i], rate[i]));
    rate[0] = Double.NaN;
    Regression found = Regression.of(age, rate).orElseThrow();
    assertThat(found.people()).isEqualTo(29);
    assertThat(found.slope()).isCloseTo(reference.getSlope(), within(1e-12));
    assertThat((found.interval().high() - found.slope()) / reference.getSlopeConfidenceInterval())
        .isBetween(1 - 1e-6, 1.5);
  }

  @Test
  void aParabolaIsChosenWhereThereIsOne() {
    Random random = new Random(2);
    double[] age = random.doubles(60, 18, 88).toArray();
    Regression curved =
        Regression.of(age, noisy(random, age, years -> 0.005 * Math.pow(years - 53, 2)))
            .orElseThrow();
    assertThat(curved.curve()[2]).isCloseTo(0.005, within(0.001));
    assertThat(curved.p()).isLessThan(1e-6);
    assertThat(
            Regression.of(age, noisy(random, age, years -> 0.1 * years))
                .orElseThrow()
                .isQuadratic())
        .isFalse();
    assertThat(Regression.of(new double[60], age)).isEmpty();
    assertThat(Regression.of(Arrays.copyOf(age, 7), Arrays.copyOf(age, 7))).isEmpty();
  }

  /** A skewed covariate against skewed measures is where a plain t-test fails in its tails. */
  @Test
  void withNoTrendTheLevelHoldsOverAllTests() {
    Random random = new Random(3);
    Supplier<Map<String, Double>> skewed =
        () ->
            IntStream.range(0, 25)
                .boxed()
                .collect(Collectors.toMap(Object::toString, id -> Math.exp(random.nextGaussian())));
    long found =
        IntStream.range(0, 300)
            .filter(
                cohort ->
                    CovariateTrend.all(
                            List.of(
                                Stream.generate(() -> new Measure("", "", skewed.get()))
                                    .limit(20)
                                    .toList()),
                            Map.of("age", skewed.get()))
                        .stream()
                        .anyMatch(CovariateTrend::isFound))
            .count();
    assertThat(found).isLessThanOrEqualTo(15);
  }
}
