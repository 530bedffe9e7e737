package io.neurodrip.core.masking;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class ErrorHistoryTest {
  private static final int KEPT = 60;

  /** Steps of 2 s refresh the threshold at every error. Rounding makes many errors equal. */
  @Property(tries = 40, seed = "1")
  void theThresholdIsThatOfTheLastErrorsAlone(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 200) int count) {
    double[] errors = new Random(seed).ints(count, 10, 40).asDoubleStream().toArray();
    ErrorHistory history = new ErrorHistory(MaskMethod.MAD, 3, 2);
    history.seed(new double[] {errors[0]});
    for (int end = 2; end <= count; end++) {
      history.add(errors[end - 1], 100, false);
      double[] logs = Arrays.stream(errors, Math.max(0, end - KEPT), end).map(Math::log).toArray();
      double median = lowerMedian(logs);
      double deviation =
          lowerMedian(Arrays.stream(logs).map(log -> Math.abs(log - median)).toArray());
      assertThat(history.threshold() / Math.exp(median))
          .isCloseTo(Math.max(2, Math.min(25, Math.exp(3 * deviation / 0.6745))), within(1e-9));
    }
  }

  private static double lowerMedian(double[] values) {
    return Arrays.stream(values).sorted().toArray()[(values.length - 1) / 2];
  }
}
