package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Ranks;
import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The gradient of a model's log-likelihood in each block of time, and its Fisher information.
 *
 * <p>A block's gradient times the inverse information is what it adds to the estimate's error,
 * which gives the sandwich estimator's intervals. Their sum is a step towards the likeliest model.
 */
final class Scores {
  private static final double NUDGE = 0.01;

  /** A block is this many supports long, so that few responses are cut. */
  private static final int BLOCK_SUPPORTS = 4;

  private static final int MAX_BLOCKS = 400;

  /** Under this share of its peak, which is 4.8 deviations out, a kernel adds no information. */
  private static final double NEGLIGIBLE = 1e-5;

  private static final int MAX_STEPS = 4;

  /** A step that gains less log-likelihood than this is not worth taking. */
  private static final double TOLERANCE = 0.05;

  /**
   * With so many caused by each drive, the observed information is within about 5% of the expected.
   */
  private static final int MANY_EVENTS = 1000;

  final DrivenModel model;
  private final Grid grid;
  private final List<Drive> drives;

  /** Per drive, the parameter that is its α; its kernel's follow. Parameter 0 is the baseline. */
  private final int[] first;

  /** Per parameter, what one stimulus adds to ∇λ at each lag. */
  private final List<double[]> slopes = new ArrayList<>(List.of(new double[0]));

  /** Per drive, the first lag at which its kernel matters, and the one after the last. */
  private final int[][] reaches;

  private final DMatrixRMaj information;
  private final List<double[]> scores = new ArrayList<>();
  private final boolean inverted;
  private final double baseline;
  private final double[] alphas;

  /** The cells in a block. */
  private final int size;

  Scores(DrivenModel model, double[] events, ObservedTime observed, Grid grid) {
    this.model = model;
    this.grid = grid;
    drives = model.drives().stream().filter(drive -> drive.alpha() > 0).toList();
    first = new int[drives.size()];
    for (int d = 0; d < first.length; d++) {
      Drive drive = drives.get(d);
      first[d] = slopes.size();
      slopes.add(grid.sample(drive.kernel(), drive.driver()));
      for (int way = 0; way < drive.kernel().freedoms(); way++) {
        double[] up = grid.sample(drive.kernel().moved(way, NUDGE), drive.driver());
        double[] down = grid.sample(drive.kernel().moved(way, -NUDGE), drive.driver());
        Arrays.setAll(up, lag -> drive.alpha() * (up[lag] - down[lag]));
        slopes.add(up);
      }
    }
    reaches = Arrays.stream(first).mapToObj(p -> reachOf(slopes.get(p))).toArray(int[][]::new);
    information = new DMatrixRMaj(slopes.size(), slopes.size());
    baseline = Math.max(model.baseline(), 0.5 / observed.total());
    alphas = drives.stream().mapToDouble(Drive::alpha).toArray();
    double fewestCells = observed.total() / grid.step() / MAX_BLOCKS;
    size = (int) Math.min(1 << 15, Math.max(BLOCK_SUPPORTS * grid.lags(), fewestCells));
    // Among many events, the sum over them is as good as its expectation, and far cheaper.
    boolean hasMany =
        drives.stream().allMatch(drive -> drive.alpha() * drive.driver().coverage >= MANY_EVENTS);
    double[][] sums = slopes.stream().map(Scores::cumulative).toArray(double[][]::new);
    double[][] gradient = new double[slopes.size()][hasMany ? 0 : size];
    for (long from = grid.cell(observed.start());
        !drives.isEmpty() && from <= grid.cell(observed.end());
        from += size) {
      if (observed.before(time(from + size)) > observed.before(time(from))) {
        double[] score = new double[slopes.size()];
        addEvents(from, events, score, hasMany);
        long block = from;
        observed.within(
            time(from),
            time(from + size),
            (start, end) -> {
              long cell = Math.max(block, grid.cell(start + 1e-9));
              int cells = (int) (Math.min(block + size, grid.cell(end + 1e-9)) - cell);
              subtractExpected(cell, cells, sums, score);
              if (!hasMany) {
                addCells(cell, cells, gradient);
              }
            });
        scores.add(score);
      }
    }
    // A parameter at its bound has no slope, and must not make the others' unknown.
    for (int i = 0; i < slopes.size(); i++) {
      for (int j = 0; j < i; j++) {
        information.set(j, i, information.get(i, j));
      }
      information.set(i, i, information.get(i, i) * (1 + 1e-6) + 1e-12);
    }
    inverted = CommonOps_DDRM.invert(information);
  }

  private static int[] reachOf(double[] kernel) {
    double least = NEGLIGIBLE * kernel[Ranks.largest(0, kernel.length, lag -> kernel[lag])];
    int from = 0;
    int to = kernel.length;
    while (from < to && kernel[from] <= least) {
      from++;
    }
    while (from < to && kernel[to - 1] <= least) {
      to--;
    }
    return new int[] {from, to};
  }

  /** Where a cell starts. */
  private double time(long cell) {
    return ((double) cell - 0.5) * grid.step();
  }

  private static double[] cumulative(double[] values) {
    double[] sums = new double[values.length + 1];
    for (int i = 0; i < values.length; i++) {
      sums[i + 1] = sums[i] + values[i];
    }
    return sums;
  }

  /** Takes a drive, and where a stimulus's first lag lies among some cells. */
  private interface Stimulated {
    void accept(int drive, int at);
  }

  /** Visits the stimuli whose lags reach some cells. */
  private void forEachStimulus(long from, int cells, Stimulated each) {
    for (int d = 0; d < first.length; d++) {
      double[] onsets = drives.get(d).driver().onsets;
      for (int i = Sorted.countUpTo(onsets, time(from - grid.firstLag() - grid.lags() + 1));
          i < onsets.length && onsets[i] < time(from + cells - grid.firstLag());
          i++) {
        each.accept(d, (int) (grid.cell(onsets[i]) + grid.firstLag() - from));
      }
    }
  }

  /**
   * Adds ∇λ / λ at each event of a block to its score, and if it {@code informs}, its square to the
   * information.
   */
  private void addEvents(long from, double[] events, double[] score, boolean informs) {
    int skipped = Sorted.countUpTo(events, time(from));
    int[] cells = new int[Sorted.countUpTo(events, time(from + size)) - skipped];
    Arrays.setAll(cells, e -> (int) (grid.cell(events[skipped + e]) - from));
    double[][] gradient = new double[slopes.size()][cells.length];
    forEachStimulus(
        from,
        size,
        (d, at) -> {
          for (int e = Math.max(0, Sorted.countUpTo(events, time(from + at)) - skipped);
              e < cells.length && cells[e] < at + grid.lags();
              e++) {
            for (int p = first[d]; cells[e] >= at && p <= last(d); p++) {
              gradient[p][e] += slopes.get(p)[cells[e] - at];
            }
          }
        });
    for (int e = 0; e < cells.length; e++) {
      double weight = 1 / intensity(gradient, e);
      score[0] += weight;
      for (int p = 1; p < score.length; p++) {
        score[p] += weight * gradient[p][e];
      }
      if (informs) {
        inform(gradient, e, weight * weight);
      }
    }
  }

  private void subtractExpected(long from, int cells, double[][] sums, double[] score) {
    score[0] -= cells * grid.step();
    forEachStimulus(
        from,
        cells,
        (d, at) -> {
          int firstLag = Math.min(grid.lags(), Math.max(0, -at));
          int endLag = Math.max(firstLag, Math.min(grid.lags(), cells - at));
          for (int p = first[d]; p <= last(d); p++) {
            score[p] -= grid.step() * (sums[p][endLag] - sums[p][firstLag]);
          }
        });
  }

  /**
   * Adds the expected information of some observed cells. {@code gradient} holds zeros, before and
   * after.
   */
  private void addCells(long from, int cells, double[][] gradient) {
    BitSet reached = new BitSet(cells);
    forEachStimulus(
        from,
        cells,
        (d, at) -> {
          int firstLag = Math.max(reaches[d][0], -at);
          int endLag = Math.max(firstLag, Math.min(reaches[d][1], cells - at));
          for (int p = first[d]; p <= last(d); p++) {
            double[] slope = slopes.get(p);
            for (int lag = firstLag; lag < endLag; lag++) {
              gradient[p][at + lag] += slope[lag];
            }
          }
          reached.set(at + firstLag, at + endLag);
        });
    for (int start = reached.nextSetBit(0), end; start >= 0; start = reached.nextSetBit(end)) {
      end = reached.nextClearBit(start);
      for (int cell = start; cell < end; cell++) {
        inform(gradient, cell, grid.step() / intensity(gradient, cell));
      }
      for (double[] row : gradient) {
        Arrays.fill(row, start, end, 0);
      }
    }
    information.data[0] += (cells - reached.cardinality()) * grid.step() / baseline;
  }

  private int last(int drive) {
    return (drive + 1 < first.length ? first[drive + 1] : slopes.size()) - 1;
  }

  private double intensity(double[][] gradient, int at) {
    double intensity = baseline;
    for (int d = 0; d < first.length; d++) {
      intensity += alphas[d] * gradient[first[d]][at];
    }
    return intensity;
  }

  /** Adds a multiple of ∇λ ∇λᵀ to the information's lower half. */
  private void inform(double[][] gradient, int at, double weight) {
    double[] sums = information.data;
    sums[0] += weight;
    for (int p = 1; p < gradient.length; p++) {
      double factor = weight * gradient[p][at];
      if (factor != 0) {
        sums[p * gradient.length] += factor;
        for (int q = 1; q <= p; q++) {
          sums[p * gradient.length + q] += factor * gradient[q][at];
        }
      }
    }
  }

  /** Least squares lets bursts outweigh the rest; a few steps from its fit mend that. */
  Scores climbed(double[] events, ObservedTime observed) {
    Scores best = this;
    for (int step = 0; step < MAX_STEPS; step++) {
      DrivenModel next = best.likelier(events, observed.total());
      if (next == null) {
        break;
      }
      best = new Scores(next, events, observed, grid);
    }
    return best;
  }

  private @Nullable DrivenModel likelier(double[] events, double seconds) {
    double[] sum = new double[slopes.size()];
    Arrays.setAll(sum, p -> scores.stream().mapToDouble(score -> score[p]).sum());
    double[] step =
        CommonOps_DDRM.mult(information, DMatrixRMaj.wrap(sum.length, 1, sum), null).data;
    double promised = IntStream.range(0, sum.length).mapToDouble(p -> step[p] * sum[p] / 2).sum();
    for (double share = 1; inverted && promised > TOLERANCE && share > 0.2; share /= 2) {
      List<Drive> moved = new ArrayList<>(model.drives());
      for (int d = 0; d < first.length; d++) {
        Drive drive = drives.get(d);
        Kernel kernel = drive.kernel();
        for (int way = 0; way < kernel.freedoms(); way++) {
          double change = Math.max(-1, Math.min(1, 2 * NUDGE * step[first[d] + 1 + way]));
          kernel = kernel.moved(way, share * change);
        }
        double alpha = Math.max(drive.alpha() / 4, drive.alpha() + share * step[first[d]]);
        moved.set(moved.indexOf(drive), new Drive(drive.driver(), alpha, kernel));
      }
      double rate = Math.max(model.baseline() / 4, model.baseline() + share * step[0]);
      DrivenModel next = DrivenModel.of(events, seconds, rate, moved);
      if (next.nll() < model.nll() - TOLERANCE) {
        return next;
      }
    }
    return null;
  }

  /**
   * The interval of a drive's α, whose lower end may be under 0. The drive must have an α above 0.
   */
  Interval alpha(Drive drive) {
    double[] direction = new double[slopes.size()];
    direction[first[drives.indexOf(drive)]] = 1;
    return around(drive.alpha(), direction);
  }

  /** The standard error of α if the events were as Poisson as the model takes them to be. */
  double poissonError(Drive drive) {
    int at = first[drives.indexOf(drive)];
    return Math.sqrt(information.get(at, at));
  }

  Interval latency(Drive drive) {
    Kernel kernel = drive.kernel();
    double[] direction = new double[slopes.size()];
    for (int way = 0; way < kernel.freedoms(); way++) {
      direction[first[drives.indexOf(drive)] + 1 + way] =
          kernel.moved(way, NUDGE).mean() - kernel.moved(way, -NUDGE).mean();
    }
    Support support = drive.driver().support;
    return around(kernel.mean(), direction)
        .map(end -> Math.max(support.from(), Math.min(support.to(), end)));
  }

  private Interval around(double estimate, double[] direction) {
    DMatrixRMaj row =
        CommonOps_DDRM.mult(DMatrixRMaj.wrap(1, direction.length, direction), information, null);
    double[] influences = new double[scores.size()];
    Arrays.setAll(
        influences,
        b -> CommonOps_DDRM.dot(row, DMatrixRMaj.wrap(1, direction.length, scores.get(b))));
    return inverted ? Interval.around(estimate, influences) : Interval.UNKNOWN;
  }
}
