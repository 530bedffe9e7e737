package io.neurodrip.core.statistics;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class QuantilesTest {
  @Property(tries = 300, seed = "1")
  void selectingAgreesWithSorting(
      @ForAll @IntRange(min = 1, max = 200) int count,
      @ForAll @IntRange(min = 1, max = 50) int kinds,
      @ForAll @IntRange(max = 10) int tenths) {
    double[] values =
        new Random(count)
            .ints(count, -kinds, kinds)
            .mapToDouble(
                i ->
                    i % 7 == 6
                        ? Double.POSITIVE_INFINITY
                        : i % 7 == -6 ? Double.NEGATIVE_INFINITY : i)
            .toArray();
    double[] sorted = Arrays.stream(values).sorted().toArray();
    assertThat(Quantiles.select(values, count, tenths / 10.0))
        .isEqualTo(sorted[(int) (tenths / 10.0 * (count - 1))]);
  }
}
