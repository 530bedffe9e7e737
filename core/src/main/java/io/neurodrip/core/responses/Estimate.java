package io.neurodrip.core.responses;

import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Normal;
import io.neurodrip.core.statistics.Ranks;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * A response over some trials. What cannot be estimated is NaN.
 *
 * @param p for the hypothesis that the signal does not follow the stimuli
 * @param size as a share of the baseline's, at the latency that the response has now
 * @param latency of its peak; a response that is gone has none
 */
@API(status = API.Status.INTERNAL)
public record Estimate(
    double p, double size, Interval sizeInterval, double latency, Interval latencyInterval) {
  /** A response is said to be there if its p is under this. */
  public static final double FOUND_BELOW_P = 0.01;

  /** A shift is believed from so many standard errors on, and a peak from so many. */
  private static final double SHIFTED = 3;

  private static final double PRESENT = 3.5;

  /** Under this size, what is left of a response has no latency. */
  private static final double LEAST_SIZE = 0.25;

  /** The normal tail is not trusted further than this. */
  private static final double LEAST_P = 1e-6;

  /** Takes one label's trials in order. */
  public static Estimate of(Collection<Trial> trials) {
    Trial.Evidence evidence =
        trials.stream().map(Trial::evidence).reduce(Trial.Evidence.NONE, Trial.Evidence::plus);
    double p =
        evidence.variance() > 0
            ? Math.max(LEAST_P, Normal.above(evidence.deviations()))
            : Double.NaN;
    List<Trial.Match> matches = matches(trials);
    if (matches.isEmpty()) {
      return new Estimate(p, Double.NaN, Interval.UNKNOWN, Double.NaN, Interval.UNKNOWN);
    }

    double total = matches.stream().mapToDouble(Trial.Match::precision).sum();
    double[] mean = new double[matches.get(0).sizes().length];
    Arrays.setAll(mean, at -> weightedSum(matches, one -> one.sizes()[at]) / total);
    int middle = mean.length / 2;
    // Of two peaks that are as high, as in a rhythm, the nearer is meant.
    double penalty = 0.1 + 1 / Math.sqrt(total);
    int top =
        Ranks.largest(0, mean.length, at -> mean[at] - Math.abs(at - middle) * penalty / middle);
    while (top > 0
        && top < mean.length - 1
        && (mean[top - 1] > mean[top] || mean[top + 1] > mean[top])) {
      top += mean[top + 1] > mean[top] ? 1 : -1;
    }
    int peak = top;
    boolean present = mean[peak] > Math.max(LEAST_SIZE, PRESENT / Math.sqrt(total));
    Interval gain = around(matches, 0, one -> one.sizes()[peak] - one.sizes()[middle]);
    int measured = present && mean[peak] - mean[middle] > SHIFTED * gain.error() ? peak : middle;
    Interval size = around(matches, mean[measured], one -> one.sizes()[measured]);
    if (!present || peak == 0 || peak == mean.length - 1) {
      return new Estimate(p, mean[measured], size, Double.NaN, Interval.UNKNOWN);
    }
    double step = matches.get(0).step();
    double latency =
        matches.get(matches.size() - 1).latency() + (Cubic.peakNear(mean, peak) - middle) * step;
    double curvature = 2 * mean[peak] - mean[peak - 1] - mean[peak + 1];
    ToDoubleFunction<Trial.Match> pull =
        one -> step * (one.sizes()[peak + 1] - one.sizes()[peak - 1]) / (2 * curvature);
    return new Estimate(p, mean[measured], size, latency, around(matches, latency, pull));
  }

  /** The matches of some trials, on the timescale of the last. */
  static List<Trial.Match> matches(Collection<Trial> trials) {
    List<Trial.Match> all =
        trials.stream().flatMap(trial -> Stream.ofNullable(trial.match())).toList();
    return all.stream().filter(match -> match.step() == all.get(all.size() - 1).step()).toList();
  }

  private static double weightedSum(List<Trial.Match> matches, ToDoubleFunction<Trial.Match> of) {
    return matches.stream().mapToDouble(one -> one.precision() * of.applyAsDouble(one)).sum();
  }

  /** The interval of a weighted mean of the trials, set around an estimate. */
  private static Interval around(
      List<Trial.Match> matches, double estimate, ToDoubleFunction<Trial.Match> value) {
    double total = matches.stream().mapToDouble(Trial.Match::precision).sum();
    double mean = weightedSum(matches, value) / total;
    // Neighbours may share noise, so many trials are taken in blocks.
    int block = Math.max(1, Math.min(8, matches.size() / 20));
    double[] influences = new double[(matches.size() + block - 1) / block];
    for (int i = 0; i < matches.size(); i++) {
      influences[i / block] +=
          matches.get(i).precision() * (value.applyAsDouble(matches.get(i)) - mean) / total;
    }
    return Interval.around(estimate, influences);
  }
}
