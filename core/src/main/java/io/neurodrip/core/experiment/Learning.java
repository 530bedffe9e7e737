package io.neurodrip.core.experiment;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.simd.Matrix;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * What all filters that learn from trials share: when they are fitted again, how their scores are
 * weighted, and how they whiten.
 */
final class Learning {
  /**
   * A filter is fitted again whenever its trials have grown by this factor, so that the work dies
   * down.
   */
  private static final double GROWTH = 1.1;

  /**
   * A filter of so many trials gives its scores a weight of 1, and that of more than the second
   * count no more.
   */
  private static final double UNIT_TRIALS = 50;

  private static final double MAX_WEIGHED_TRIALS = 400;

  private Learning() {}

  static boolean isDue(int trials, int fittedAt, int least) {
    return trials >= least && trials >= GROWTH * fittedAt;
  }

  /**
   * A faint effect's mean score grows with the root of the filter's trials, and so does the best
   * weight.
   */
  static double weight(int trials) {
    return Math.sqrt(Math.min(MAX_WEIGHED_TRIALS, trials) / UNIT_TRIALS);
  }

  /**
   * The W for which W C Wᵀ is the identity, where C is a covariance with some multiple of its mean
   * variance added to each variance. Rows of different {@code kinds}, as magnetometers and
   * gradiometers are, have means of their own.
   */
  static Matrix whitener(Matrix covariance, double shrinkage, IntFunction<Object> kinds) {
    Map<Object, Double> means =
        IntStream.range(0, covariance.rows)
            .boxed()
            .collect(
                Collectors.groupingBy(
                    kinds::apply, Collectors.averagingDouble(row -> covariance.get(row, row))));
    double[] scales =
        IntStream.range(0, covariance.rows)
            .mapToDouble(row -> requireNonNull(means.get(kinds.apply(row))))
            .map(mean -> mean > 0 ? 1 / Math.sqrt(mean) : 0)
            .toArray();
    return covariance
        .scaledRows(scales)
        .scaledColumns(c -> scales[c])
        .addToDiagonal(shrinkage)
        .inverseRoot()
        .scaledColumns(c -> scales[c]);
  }
}
