package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Tests whether events follow a label's stimuli, against the same events with their intervals
 * shuffled.
 *
 * <p>With no response the kernel is undefined, so a likelihood ratio is not χ². Real activations
 * come in bursts or to a beat, so Poisson surrogates would not do, and shifting periodic stimuli
 * only moves the peak. Shuffling keeps the intervals, and loses only their place in time.
 */
final class ShuffleTest {
  /**
   * How much work a test may take.
   *
   * @param ties once this many surrogates have done as well, p is known closely enough (Besag and
   *     Clifford). Any number keeps the test's level.
   */
  record Effort(int surrogates, int ties) {}

  /** An interval under this share of the mean lies within a burst, which is moved whole. */
  private static final double WITHIN_BURST = 0.5;

  /** Bursts that resemble their neighbours are moved in runs of this many, at most. */
  private static final int MAX_RUN = 8;

  /**
   * Surrogate intervals are stretched by up to this share. One event after each periodic stimulus
   * has equal intervals, which no shuffle would change; no rhythm of the body is that steady.
   */
  private static final double STRETCH = 0.025;

  /**
   * With this many stimuli, whose supports cover a tenth of the time, the statistic's tail is
   * exponential. So if none of a few scouts gets a quarter of the way, the thousands that would
   * follow are spared.
   */
  private static final int MANY_STIMULI = 30;

  private static final int SCOUTS = 100;

  private final SplittableRandom random;
  private final double total;
  private final double[] events;

  /** Around the circle: the last one leads from the last event to the first. */
  private final double[] intervals;

  /**
   * The interval with which each burst starts, twice around the circle. A lone event is one too.
   */
  private final int[] bursts;

  private final int run;
  private final int[] order;

  private final double[] surrogate;

  /** Tests at least one event against the model behind a clock. The seed fixes the result. */
  ShuffleTest(double[] times, RescaledTime clock, Support support, long seed) {
    random = new SplittableRandom(seed);
    total = clock.total();
    // Events and stimuli on one sampling grid would favour some bins, and the surrogates would not.
    double bin = support.width() / DelayScan.BINS;
    events =
        Arrays.stream(times)
            .map(time -> clock.at(time + bin * (random.nextDouble() + random.nextDouble(-1, 0))))
            .sorted()
            .toArray();
    int count = events.length;
    intervals = new double[count];
    Arrays.setAll(intervals, i -> (i + 1 < count ? events[i + 1] : events[0] + total) - events[i]);
    int[] starts =
        IntStream.range(0, count)
            .filter(i -> intervals[(i + count - 1) % count] >= WITHIN_BURST * total / count)
            .toArray();
    bursts =
        IntStream.rangeClosed(0, 2 * starts.length)
            .map(b -> starts[b % starts.length] + b / starts.length * count)
            .toArray();
    run = persists(starts) ? Math.max(1, Math.min(MAX_RUN, starts.length / MAX_RUN)) : 1;
    order = IntStream.range(0, (starts.length + run - 1) / run).toArray();

    surrogate = new double[count];
  }

  /** Whether a pause over the median is mostly followed by another. */
  private boolean persists(int[] starts) {
    double[] pauses =
        Arrays.stream(starts)
            .mapToDouble(i -> intervals[(i + intervals.length - 1) % intervals.length])
            .toArray();
    double median = Quantiles.median(pauses.clone());
    int alike = 0;
    for (int i = 1; i < pauses.length; i++) {
      alike += (pauses[i] > median) == (pauses[i - 1] > median) ? 1 : -1;
    }
    return alike > Math.sqrt(pauses.length);
  }

  /** The p-value, from at most so many surrogates; the scan must use the same clock. */
  double p(DelayScan scan, Effort effort) {
    int surrogates = effort.surrogates;
    double surprise = scan.peak(events).surprise();
    if (surprise == 0) {
      return 1;
    }
    Driver driver = scan.driver;
    if (driver.coverage >= MANY_STIMULI
        && driver.coverage * driver.support.width() >= driver.observed.total() / 10
        && !anyReaches(scan.reaches(surprise / 4))) {
      return 1 / (surrogates + 1.0);
    }
    Predicate<double[]> reaches = scan.reaches(surprise);
    int ties = 0;
    for (int drawn = 1; drawn <= surrogates; drawn++) {
      draw();
      if (reaches.test(surrogate) && ++ties == effort.ties) {
        return (double) ties / drawn;
      }
    }
    return (ties + 1.0) / (surrogates + 1.0);
  }

  private boolean anyReaches(Predicate<double[]> reaches) {
    for (int drawn = 0; drawn < SCOUTS; drawn++) {
      draw();
      if (reaches.test(surrogate)) {
        return true;
      }
    }
    return false;
  }

  /** The surrogate is in no order. */
  private void draw() {
    int count = intervals.length;
    int units = bursts.length / 2;
    int firstCut = random.nextInt(units);
    double length = 0;
    int filled = 0;
    for (int i = 0; i < order.length; i++) {
      // One draw serves twice, as the generator is most of the cost.
      long bits = random.nextLong();
      int pick = i + (int) (((bits >>> Integer.SIZE) * (order.length - i)) >>> Integer.SIZE);
      int chosen = order[pick];
      order[pick] = order[i];
      order[i] = chosen;
      int from = bursts[firstCut + chosen * run];
      int to = bursts[firstCut + Math.min(units, (chosen + 1) * run)];
      length += stretched(from, (int) bits);
      surrogate[filled++] = length;
      for (int at = from + 1; at < to; at++) {
        length += stretched(at, random.nextInt());
        surrogate[filled++] = length;
      }
    }
    double scale = total / length;
    double origin = random.nextDouble() * total;
    for (int i = 0; i < count; i++) {
      double moved = scale * surrogate[i] - origin;
      surrogate[i] = moved < 0 ? moved + total : moved;
    }
  }

  private double stretched(int at, int bits) {
    return intervals[at < intervals.length ? at : at % intervals.length]
        * (1 + STRETCH * 0x1p-31 * bits);
  }
}
