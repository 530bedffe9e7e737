package io.neurodrip.core.cohort;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.TDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apiguardian.api.API;

/**
 * How a group's activation sum changes around one label's stimuli, on average over people. A change
 * is a share: −0.4 is 40% less.
 *
 * @param during against the period before
 * @param after against the period during
 * @param rebound the period after against that before
 * @param p of the weaker of the fall and the recovery, by one-sided t-tests over people, and
 *     corrected for all groups and labels; NaN with too few people
 * @param driven the people in whom the stimuli drive bursts
 * @param course people's mean rate in equal bins over the three periods
 */
@API(status = API.Status.INTERNAL)
public record TaskChange(
    String label,
    int people,
    double during,
    double after,
    double rebound,
    double p,
    int driven,
    double[] course) {
  /** The thesis's least change. */
  private static final double LEAST = 0.1;

  private static final int MIN_PEOPLE = 5;

  /** Averages and tests people's changes, with p corrected for so many tests. */
  static TaskChange of(String label, List<Around> people, long tests) {
    double before = mean(people, Around.BEFORE);
    double during = mean(people, Around.DURING);
    double after = mean(people, Around.AFTER);
    double p =
        people.size() < MIN_PEOPLE
            ? Double.NaN
            : Math.max(chanceOfLess(people, Around.BEFORE), chanceOfLess(people, Around.AFTER));
    return new TaskChange(
        label,
        people.size(),
        during / before - 1,
        after / during - 1,
        after / before - 1,
        Math.min(1, (double) tests * p),
        (int) people.stream().filter(one -> !Double.isNaN(one.latency())).count(),
        IntStream.range(0, Around.BINS).mapToDouble(bin -> meanRate(people, bin)).toArray());
  }

  private static double mean(List<Around> people, int period) {
    return people.stream().mapToDouble(one -> one.sums()[period]).average().orElseThrow();
  }

  private static double meanRate(List<Around> people, int bin) {
    DoubleStream rates = people.stream().mapToDouble(one -> one.course()[bin]);
    return rates.filter(Double::isFinite).average().orElse(Double.NaN);
  }

  /** The chance that the period during the stimuli falls so far short of another by luck. */
  private static double chanceOfLess(List<Around> people, int other) {
    SummaryStatistics differences = new SummaryStatistics();
    people.forEach(one -> differences.addValue(one.sums()[Around.DURING] - one.sums()[other]));
    double t = differences.getMean() / Math.sqrt(differences.getVariance() / people.size());
    return Double.isNaN(t)
        ? 1
        : new TDistribution(null, people.size() - 1).cumulativeProbability(t);
  }

  /** The thesis's criterion: it falls, and rises again. */
  public boolean pauses() {
    return during < -LEAST && after > LEAST;
  }

  /** Whether chance cannot explain the pause either. */
  public boolean surelyPauses() {
    return pauses() && p < CohortSettings.LEVEL;
  }

  public boolean rebounds() {
    return pauses() && rebound > LEAST;
  }
}
