package io.neurodrip.core.learning;

import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Tells a heartbeat by the times of its occurrences, which are ascending samples in each train. */
final class Heartbeat {
  private static final int MIN_BEATS = 20;

  private Heartbeat() {}

  /** Whether, at some 35 to 180 beats a minute, most occurrences have another one beat later. */
  static boolean isIn(List<double[]> trains, double sfreq) {
    return trains.stream().mapToInt(train -> train.length).sum() >= MIN_BEATS
        && DoubleStream.iterate(sfreq / 3, period -> period < 1.7 * sfreq, period -> period * 1.04)
            .anyMatch(period -> isBeat(trains, period));
  }

  /** Whether nearly all intervals are equal to a sample, as a stimulator's are and no heart's. */
  static boolean isClockwork(List<double[]> trains) {
    double[] intervals =
        trains.stream()
            .flatMapToDouble(
                train -> IntStream.range(1, train.length).mapToDouble(i -> train[i] - train[i - 1]))
            .toArray();
    double usual = intervals.length == 0 ? 0 : Quantiles.median(intervals);
    return (double) Arrays.stream(intervals).filter(one -> Math.abs(one - usual) <= 1).count()
        > 0.9 * intervals.length;
  }

  /** Whether far more occurrences are followed after a period than a little sooner or later. */
  private static boolean isBeat(List<double[]> trains, double period) {
    double offBeat = Math.max(followed(trains, 0.7 * period), followed(trains, 1.4 * period));
    return followed(trains, period) > 0.3 + offBeat;
  }

  /** The share of occurrences with another so many samples later, give or take a tenth. */
  private static double followed(List<double[]> trains, double lag) {
    double found = 0;
    int count = 0;
    for (double[] train : trains) {
      for (double at : train) {
        int between =
            Sorted.countUpTo(train, at + 1.1 * lag) - Sorted.countUpTo(train, at + 0.9 * lag);
        found += between > 0 ? 1 : 0;
        count++;
      }
    }
    return found / Math.max(1, count);
  }
}
