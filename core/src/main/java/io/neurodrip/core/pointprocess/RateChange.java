package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Normal;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;

/**
 * An atom's rate around a label's stimuli, which also shows a rhythm that they suppress.
 *
 * @param before events a second of observed time
 */
public record RateChange(double before, Period during, Period after) {
  private static final Period UNSEEN = new Period(Double.NaN, Double.NaN, Interval.UNKNOWN);
  static final RateChange UNKNOWN = new RateChange(Double.NaN, UNSEEN, UNSEEN);

  /** A rate, and its {@code change} as a share of the rate before: −0.4 is 40% fewer. */
  public record Period(double rate, double change, Interval interval) {
    /** About the one-sided p of a fall this large; NaN if it is unknown. */
    public double chanceOfFall() {
      return rate == 0
          ? Math.pow(0.025, 1 / (interval.high() + 1))
          : Normal.above(-Math.log1p(change) / interval.map(Math::log1p).error());
    }
  }

  /** Events and observed seconds in one period, summed over blocks of neighbouring stimuli. */
  private record Tally(double[] counts, double[] seconds, double count, double rate) {
    static Tally of(
        double[] events,
        double[] stimuli,
        int[] blocks,
        ObservedTime observed,
        double from,
        double to) {
      double[] counts = new double[blocks[blocks.length - 1] + 1];
      double[] seconds = new double[counts.length];
      for (int i = 0, first = 0, end = 0; i < stimuli.length; i++) {
        first = Sorted.countUpTo(events, stimuli[i] + from, first);
        end = Sorted.countUpTo(events, stimuli[i] + to, end);
        counts[blocks[i]] += end - first;
        seconds[blocks[i]] += observed.before(stimuli[i] + to) - observed.before(stimuli[i] + from);
      }
      double count = Arrays.stream(counts).sum();
      return new Tally(counts, seconds, count, count / Arrays.stream(seconds).sum());
    }

    /** What a block adds to the error of the rate's logarithm. */
    double influence(int block) {
      return (counts[block] - rate * seconds[block]) / count;
    }
  }

  static RateChange of(double[] events, double[] stimuli, ObservedTime observed, Periods periods) {
    if (stimuli.length == 0) {
      return UNKNOWN;
    }
    int[] blocks = new int[stimuli.length];
    double began = stimuli[0];
    for (int i = 1; i < blocks.length; i++) {
      boolean opens = stimuli[i] > began + 2 * (periods.end() - periods.before());
      blocks[i] = blocks[i - 1] + (opens ? 1 : 0);
      began = opens ? stimuli[i] : began;
    }
    Tally before = Tally.of(events, stimuli, blocks, observed, periods.before(), periods.during());
    Tally during = Tally.of(events, stimuli, blocks, observed, periods.during(), periods.after());
    Tally after = Tally.of(events, stimuli, blocks, observed, periods.after(), periods.end());
    return new RateChange(before.rate, compare(during, before), compare(after, before));
  }

  private static Period compare(Tally period, Tally before) {
    double ratio = period.rate / before.rate;
    if (!Double.isFinite(ratio)) {
      return new Period(period.rate, Double.NaN, Interval.UNKNOWN);
    }
    if (period.count == 0) {
      // The exact binomial bound on the period's share of the events, as odds.
      double odds = Math.pow(0.025, -1 / before.count) - 1;
      double bound = odds * before.count / (before.rate * Arrays.stream(period.seconds).sum());
      return new Period(0, -1, new Interval(-1, bound - 1));
    }
    double[] influences = new double[period.counts.length];
    Arrays.setAll(influences, block -> period.influence(block) - before.influence(block));
    return new Period(
        period.rate, ratio - 1, Interval.around(Math.log(ratio), influences).map(Math::expm1));
  }
}
