package io.neurodrip.core.pointprocess;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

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
  private static final int CELLS_PER_STIMULUS = 4;
  private static final double[] EVEN = {};
  private static final int[] WIDTHS = {3, 6, 12, 24, 48, BINS};

  /** Per box, its first bin and the one after its last. Wide ones move on by a sixth. */
  private static final int[][] BOXES =
      Arrays.stream(WIDTHS)
          .boxed()
          .flatMap(
              width ->
                  IntStream.iterate(
                          0,
                          first -> first + width <= BINS,
                          first -> first + Math.max(1, width / 6))
                      .mapToObj(first -> new int[] {first, first + width}))
          .toArray(int[][]::new);

  /**
   * A range of delays.
   *
   * @param surprise the log-likelihood ratio of its count, as a Poisson one, against the model
   */
  record Peak(double from, double to, double excess, double surprise) {

    /** Where EM starts, to explain this excess. */
    Drive start(Driver driver) {
      return new Drive(
          driver,
          Math.max(0.5, excess) / driver.coverage,
          TruncatedGaussian.nearest((from + to) / 2, (to - from) / 3, driver.support));
    }
  }

  final Driver driver;

  /** Per stimulus, where its bins start and end in rescaled time; a last one lies at infinity. */
  private final double[] starts;

  private final double[] ends;

  /** Per stimulus, the edges of its bins; none if they are evenly spaced. */
  private final double[][] edges;

  /** For each of some equal cells of rescaled time, the first stimulus that can reach it. */
  private final int[] firstInCell;

  private final double cellsPerUnit;

  /** Both count the bins before an edge. */
  private final double[] expected = new double[BINS + 1];

  private final int[] counts = new int[BINS + 1];

  DelayScan(Driver driver, RescaledTime clock) {
    this.driver = driver;
    int count = driver.onsets.length;
    starts = new double[count + 1];
    ends = new double[count + 1];
    starts[count] = Double.POSITIVE_INFINITY;
    ends[count] = Double.POSITIVE_INFINITY;
    edges = new double[count][];
    double even = 0;
    for (int i = 0; i < count; i++) {
      double onset = driver.onsets[i];
      starts[i] = clock.at(onset + delay(0));
      ends[i] = clock.at(onset + delay(BINS));
      if (clock.isSteady()
          && ends[i] - starts[i] > (1 - 1e-6) * clock.baseline * driver.support.width()) {
        edges[i] = EVEN;
        even += ends[i] - starts[i];
      } else {
        edges[i] = new double[BINS + 1];
        for (int b = 0; b <= BINS; b++) {
          edges[i][b] = clock.at(onset + delay(b));
          expected[b] += edges[i][b] - starts[i];
        }
      }
    }
    for (int b = 0; b <= BINS; b++) {
      expected[b] += even * b / BINS;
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

  /** Among the ranges of so many bins. */
  private Peak best(int narrowest, int widest) {
    int[] best = BOXES[BOXES.length - 1];
    double most = 0;
    for (int[] box : BOXES) {
      double surprise =
          box[1] - box[0] >= narrowest && box[1] - box[0] <= widest
              ? surprise(held(box), due(box))
              : 0;
      if (surprise > most) {
        most = surprise;
        best = box;
      }
    }
    return new Peak(delay(best[0]), delay(best[1]), held(best) - due(best), most);
  }

  /** Tells, with no logarithm, whether other events hold a range at least this surprising. */
  Predicate<double[]> reaches(double surprise) {
    int[] critical =
        Arrays.stream(BOXES).mapToInt(box -> criticalCount(due(box), surprise)).toArray();
    return events -> {
      count(events);
      for (int i = 0; i < BOXES.length; i++) {
        if (held(BOXES[i]) >= critical[i]) {
          return true;
        }
      }
      return false;
    };
  }

  private static int criticalCount(double due, double surprise) {
    int low = (int) due;
    // By Bernstein's bound, this count is surprising enough.
    int high = (int) (due + Math.sqrt(2 * due * surprise) + surprise) + 1;
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (surprise(middle, due) >= surprise) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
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

  private void count(double[] events) {
    Arrays.fill(counts, 0);
    for (double event : events) {
      int i = firstInCell[Math.min(firstInCell.length - 1, (int) (event * cellsPerUnit))];
      for (; starts[i] <= event; i++) {
        if (event < ends[i]) {
          counts[bin(i, event) + 1]++;
        }
      }
    }
    for (int b = 0; b < BINS; b++) {
      counts[b + 1] += counts[b];
    }
  }

  private int bin(int stimulus, double event) {
    double[] bins = edges[stimulus];
    if (bins.length == 0) {
      return Math.min(
          BINS - 1,
          (int) (BINS * (event - starts[stimulus]) / (ends[stimulus] - starts[stimulus])));
    }
    int bin = 0;
    for (int step = BINS / 2; step > 0; step /= 2) {
      bin += bins[bin + step] <= event ? step : 0;
    }
    return bin;
  }
}
