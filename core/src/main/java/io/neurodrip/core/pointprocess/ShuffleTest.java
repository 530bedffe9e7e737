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

  /** Fewer scouts do if they fall further short, so that chance would do that this rarely. */
  private static final double SCOUTING_ERROR = 2e-7;

  private static final int MIN_SCOUTS = 4;

  /**
   * That needs an excess of so many of the largest bursts. One of a few could be luck that a few
   * scouts lack.
   */
  private static final int MANY_BURSTS = 6;

  private final SplittableRandom random;
  private final double total;
  private final double[] events;

  /** Twice around the circle, on which the last event leads to the first. */
  private final double[] intervals;

  /**
   * The interval with which each burst starts, twice around the circle. A lone event is one too.
   */
  private final int[] bursts;

  private final int run;
  private final int[] order;

  private final double[] surrogate;
  private final int[] steps;

  private long bits;

  /**
   * Tests at least one event against the model behind a clock, each blurred by up to {@code bin}
   * seconds. The seed fixes the result.
   */
  ShuffleTest(double[] times, RescaledTime clock, double bin, long seed) {
    random = new SplittableRandom(seed);
    total = clock.total();
    // Events and stimuli on one sampling grid would favour some bins, and the surrogates would not.

    double[] blurred = new double[times.length];
    Arrays.setAll(blurred, i -> times[i] + bin * (random.nextDouble() + random.nextDouble(-1, 0)));
    Arrays.sort(blurred);
    events = clock.at(blurred);
    int count = events.length;
    intervals = new double[2 * count];
    for (int i = 0; i < count; i++) {
      intervals[i] = (i + 1 < count ? events[i + 1] : events[0] + total) - events[i];
      intervals[count + i] = intervals[i];
    }
    int[] starts =
        IntStream.range(0, count)
            .filter(i -> intervals[i + count - 1] >= WITHIN_BURST * total / count)
            .toArray();
    bursts = new int[2 * starts.length + 1];
    Arrays.setAll(bursts, b -> starts[b % starts.length] + b / starts.length * count);
    run = persists(starts) ? Math.max(1, Math.min(MAX_RUN, starts.length / MAX_RUN)) : 1;
    order = IntStream.range(0, (starts.length + run - 1) / run).toArray();

    surrogate = new double[count];
    steps = new int[count];
  }

  /** Whether a pause over the median is mostly followed by another. */
  private boolean persists(int[] starts) {
    double[] pauses =
        Arrays.stream(starts).mapToDouble(i -> intervals[i + events.length - 1]).toArray();
    double median = Quantiles.median(pauses.clone());
    int alike = 0;
    for (int i = 1; i < pauses.length; i++) {
      alike += (pauses[i] > median) == (pauses[i - 1] > median) ? 1 : -1;
    }
    return alike > Math.sqrt(pauses.length);
  }

  /** The p-value, from at most so many surrogates; the scan must use the same clock. */
  double p(DelayScan scan, Effort effort) {
    DelayScan.Peak peak = scan.peak(events);
    if (peak.surprise() == 0) {
      return 1;
    }
    if (outrunsScouts(scan, peak)) {
      return 1 / (effort.surrogates + 1.0);
    }
    return p(scan.reaches(peak.surprise()), effort);
  }

  /**
   * The share of surrogates that do as well as the events. Their times are on the clock, and not
   * sorted.
   */
  double p(Predicate<double[]> reaches, Effort effort) {
    int surrogates = effort.surrogates;
    int ties = 0;
    for (int drawn = 1; drawn <= surrogates; drawn++) {
      draw();
      if (reaches.test(surrogate) && ++ties == effort.ties) {
        return (double) ties / drawn;
      }
    }
    return (ties + 1.0) / (surrogates + 1.0);
  }

  private boolean outrunsScouts(DelayScan scan, DelayScan.Peak peak) {
    Driver driver = scan.driver;
    if (driver.coverage < MANY_STIMULI
        || driver.coverage * driver.support.width() < driver.observed.total() / 10) {
      return false;
    }
    double most = 0;
    int largestBurst =
        IntStream.range(1, bursts.length).map(b -> bursts[b] - bursts[b - 1]).max().orElseThrow();
    int fewest = peak.excess() >= MANY_BURSTS * largestBurst ? MIN_SCOUTS : SCOUTS;

    for (int scouts = 1; scouts <= SCOUTS; scouts++) {
      draw();
      // A scout that happens to find nothing must not make the lead look endless.
      most = Math.max(Math.max(1, most), scan.peak(surrogate).surprise());
      if (4 * most >= peak.surprise()) {
        return false;
      }
      if (scouts >= fewest && chanceOfLead(peak.surprise() / most, scouts) < SCOUTING_ERROR) {
        return true;
      }
    }
    return true;
  }

  /**
   * The chance that one exponential variable is k times the largest of n others: 1 / C(n + k, n).
   */
  private static double chanceOfLead(double k, int n) {
    double chance = 1;
    for (int i = 1; i <= n; i++) {
      chance *= i / (k + i);
    }
    return chance;
  }

  /** Draws the next surrogate, whose events are not sorted. */
  private void draw() {
    int count = events.length;
    int units = bursts.length / 2;
    int firstCut = random.nextInt(units);
    bits = random.nextLong();
    // First each interval's index, as the step from the one before: a loop over a burst would
    // mispredict its end.
    Arrays.fill(steps, 1);
    int filled = 0;
    int last = 0;
    for (int i = 0; i < order.length; i++) {
      int pick = i + below(order.length - i);
      int chosen = order[pick];
      order[pick] = order[i];
      order[i] = chosen;
      int from = bursts[firstCut + chosen * run];
      int to = bursts[firstCut + Math.min(units, (chosen + 1) * run)];
      steps[filled] = from - last;
      filled += to - from;
      last = to - 1;
    }
    double length = 0;
    for (int i = 0, at = 0; i < count; i++) {
      at += steps[i];
      length += intervals[at] * (1 + STRETCH * 0x1p-31 * nextBits());
      surrogate[i] = length;
    }
    double scale = total / length;
    double origin = random.nextDouble() * total;
    for (int i = 0; i < count; i++) {
      double moved = scale * surrogate[i] - origin;
      surrogate[i] = moved < 0 ? moved + total : moved;
    }
  }

  /**
   * The high half of Knuth's linear congruential generator, which costs a third of {@code random}.
   */
  private int nextBits() {
    bits = bits * 6364136223846793005L + 1442695040888963407L;
    return (int) (bits >>> Integer.SIZE);
  }

  private int below(int bound) {
    return (int) ((Integer.toUnsignedLong(nextBits()) * bound) >>> Integer.SIZE);
  }
}
