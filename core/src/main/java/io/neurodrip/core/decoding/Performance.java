package io.neurodrip.core.decoding;

import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;

/**
 * How well scores tell two classes apart.
 *
 * @param interval of the AUC, by DeLong's variance
 * @param accuracy the mean of the two classes' shares of right decisions
 */
public record Performance(double auc, Interval interval, double accuracy) {
  /** The second class is the positive one. With a class empty, all is NaN. */
  public static Performance of(double[] first, double[] second) {
    double[] beaten = shares(second, first);
    double[] beating = shares(first, second);
    double auc = Arrays.stream(beaten).average().orElse(Double.NaN);
    double error = Math.sqrt(variance(beaten) / beaten.length + variance(beating) / beating.length);
    // On the logit's scale, so that it stays within 0 and 1.
    double reach = error == 0 ? 0 : Interval.ERRORS * error / (auc * (1 - auc));
    Interval interval =
        new Interval(-reach, reach).map(move -> auc / (auc + (1 - auc) * Math.exp(-move)));
    double rejected = (double) Arrays.stream(first).filter(score -> score <= 0).count();
    double found = (double) Arrays.stream(second).filter(score -> score > 0).count();
    return new Performance(auc, interval, (rejected / first.length + found / second.length) / 2);
  }

  /** For each score, the share of the others under it; ties count half. */
  private static double[] shares(double[] scores, double[] others) {
    double[] sorted = Arrays.stream(others).sorted().toArray();
    return Arrays.stream(scores)
        .map(
            score ->
                Sorted.countUpTo(sorted, score) + Sorted.countUpTo(sorted, Math.nextDown(score)))
        .map(halves -> halves / (2.0 * sorted.length))
        .toArray();
  }

  static double variance(double[] values) {
    double mean = Arrays.stream(values).average().orElse(Double.NaN);
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
        / (values.length - 1);
  }
}
