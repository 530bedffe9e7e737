package io.neurodrip.core.pointprocess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Finds the range of delays after a label's stimuli that holds the most surprising excess of
 * events.
 *
 * <p>It works on a {@link RescaledTime}, so the excess is over what that model expects. It is the
 * start of EM and the statistic of the test: unlike a fit, it costs microseconds and has no local
 * optimum.
 */
final class DelayScan {
  static final int BINS = 64;

  /** Within a segment of so many bins, the clock is taken to run evenly. */
  private static final int BINS_PER_SEGMENT = 4;

  private static final int SEGMENTS = BINS / BINS_PER_SEGMENT;
  private static final int CELLS_PER_STIMULUS = 4;
  private static final double[] EVEN = {};
  private static final int[] WIDTHS = {3, 6, 12, 24, 48, BINS};

  /** Per box, its first bin and the one after its last. Wide ones move on by a sixth. */
  private static final int[][] BOXES = boxes();

  /**
   * A range of delays.
   *
   * @param surprise the log-likelihood ratio of its count, as a Poisson one, against the model
   */
  record Peak(double from, double to, double excess, double surprise) {

    /** Where EM starts, to explain this excess. */
    Drive start(Driver driver) {
      Kernel kernel = TruncatedGaussian.nearest((from + to) / 2, (to - from) / 3, driver.support);
      return new Drive(driver, Math.max(0.5, excess) / driver.coverage, kernel);
    }
  }

  final Driver driver;

  final RescaledTime clock;

  /** Per stimulus, where its bins start and end in rescaled time; two last ones lie at infinity. */
  private final double[] starts;

  private final double[] ends;

  /** Per stimulus, where its segments meet; none if the clock is even over all of them. */
  private final double[][] knots;

  private final double binsPerUnit;

  /** For each of some equal cells of rescaled time, the first stimulus that can reach it. */
  private final int[] firstInCell;

  private final double cellsPerUnit;

  /** Both count the bins before an edge. The last count is of no use. */
  private final double[] expected = new double[BINS + 1];

  private final int[] counts = new int[BINS + 2];

  DelayScan(Driver driver, RescaledTime clock) {
    this.driver = driver;
    int count = driver.onsets.length;
    this.clock = clock;
    starts = new double[count + 2];
    ends = new double[count + 2];
    knots = new double[count + 1][];
    Arrays.fill(starts, Double.POSITIVE_INFINITY);
    Arrays.fill(ends, Double.POSITIVE_INFINITY);
    Arrays.fill(knots, EVEN);
    double evenSpan = clock.baseline * driver.support.width();
    binsPerUnit = BINS / evenSpan;
    double[] times = new double[SEGMENTS + 1];
    double[] reached = new double[SEGMENTS + 1];
    int even = 0;
    for (int i = 0; i < count; i++) {
      double onset = driver.onsets[i];
      starts[i] = clock.at(onset + delay(0));
      ends[i] = clock.at(onset + delay(BINS));
      double observed =
          driver.observed.before(onset + delay(BINS)) - driver.observed.before(onset + delay(0));
      if (observed > (1 - 1e-6) * driver.support.width()
          && ends[i] - starts[i] < (1 + 1e-6) * evenSpan) {
        even++;
      } else {
        Arrays.setAll(times, knot -> onset + delay(knot * BINS_PER_SEGMENT));
        knots[i] = clock.at(times);
        for (int knot = 0; knot <= SEGMENTS; knot++) {
          reached[knot] += knots[i][knot] - starts[i];
        }
      }
    }
    for (int b = 1; b <= BINS; b++) {
      int segment = (b - 1) / BINS_PER_SEGMENT;
      double uneven = (reached[segment + 1] - reached[segment]) / BINS_PER_SEGMENT;
      expected[b] = expected[b - 1] + even / binsPerUnit + uneven;
    }
    firstInCell = new int[CELLS_PER_STIMULUS * count + 1];
    cellsPerUnit = CELLS_PER_STIMULUS * count / clock.total();
    for (int cell = 1, i = 0; cell < firstInCell.length; cell++) {
      while (ends[i] * cellsPerUnit < cell) {
        i++;
      }
      firstInCell[cell] = i;
    }
  }

  private static int[][] boxes() {
    List<int[]> boxes = new ArrayList<>();
    for (int width : WIDTHS) {
      for (int first = 0; first + width <= BINS; first += Math.max(1, width / 6)) {
        boxes.add(new int[] {first, first + width});
      }
    }
    return boxes.toArray(int[][]::new);
  }

  private double delay(int edge) {
    return driver.support.from() + driver.support.width() * edge / BINS;
  }

  /** The best range for events in rescaled time; all the support if none has an excess. */
  Peak peak(double[] events) {
    count(events);
    return best(0, BINS);
  }

  /** The best narrow, middling and wide range. A fit may have a local optimum at each. */
  List<Peak> peaks(double[] events) {
    count(events);
    return List.of(best(0, 6), best(12, 24), best(48, BINS));
  }

  /** The most surprising range among those whose width, in bins, lies within these bounds. */
  private Peak best(int narrowest, int widest) {
    int[] best = BOXES[BOXES.length - 1];
    double most = 0;
    for (int[] box : BOXES) {
      double excess = held(box) - due(box);
      boolean mayLead =
          box[1] - box[0] >= narrowest
              && box[1] - box[0] <= widest
              && excess * excess > 2 * due(box) * most;
      double surprise = mayLead ? surprise(held(box), due(box)) : 0;
      if (surprise > most) {
        most = surprise;
        best = box;
      }
    }
    return new Peak(delay(best[0]), delay(best[1]), held(best) - due(best), most);
  }

  /** Tells, with hardly a logarithm, whether other events hold a range at least this surprising. */
  Predicate<double[]> reaches(double surprise) {
    // Most counts are ruled out at once, as none is more surprising than it would be in a normal
    // distribution. One that is tried in vain is too.
    int[] least = new int[BOXES.length];
    for (int i = 0; i < least.length; i++) {
      least[i] = (int) (due(BOXES[i]) + Math.sqrt(2 * due(BOXES[i]) * surprise) + 1 - 1e-9);
    }
    return events -> {
      count(events);
      for (int i = 0; i < BOXES.length; i++) {
        int held = held(BOXES[i]);
        if (held >= least[i]) {
          if (surprise(held, due(BOXES[i])) >= surprise) {
            return true;
          }
          least[i] = held + 1;
        }
      }
      return false;
    };
  }

  private static double surprise(int held, double due) {
    return held > due && due > 0 ? held * Math.log(held / due) - held + due : 0;
  }

  private int held(int[] box) {
    return counts[box[1]] - counts[box[0]];
  }

  private double due(int[] box) {
    return expected[box[1]] - expected[box[0]];
  }

  /** Where supports do not overlap, this has no branch that is hard to predict. */
  private void count(double[] events) {
    Arrays.fill(counts, 0);
    for (double event : events) {
      int i = firstInCell[Math.min(firstInCell.length - 1, (int) (event * cellsPerUnit))];
      i += event >= ends[i] ? 1 : 0;
      do {
        counts[Math.max(0, Math.min(BINS + 1, (int) (1 + place(i, event))))]++;
      } while (starts[++i] <= event);
    }
    counts[0] = 0;
    for (int b = 0; b < BINS; b++) {
      counts[b + 1] += counts[b];
    }
  }

  /**
   * An event's delay after a stimulus, in bins. Outside the support it is under 0 or over {@link
   * #BINS}.
   */
  private double place(int stimulus, double event) {
    double[] edges = knots[stimulus];
    if (edges.length == 0) {
      return (event - starts[stimulus]) * binsPerUnit;
    }
    int segment = 0;
    for (int step = SEGMENTS / 2; step > 0; step /= 2) {
      segment += edges[segment + step] <= event ? step : 0;
    }
    return BINS_PER_SEGMENT
        * (segment + (event - edges[segment]) / (edges[segment + 1] - edges[segment]));
  }
}
