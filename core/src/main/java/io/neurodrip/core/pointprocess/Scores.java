package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Interval;
import io.neurodrip.core.statistics.Sorted;
import java.util.ArrayList;
import java.util.Arrays;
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

  private static final int MAX_STEPS = 4;

  /** A step that gains less log-likelihood than this is not worth taking. */
  private static final double TOLERANCE = 0.05;

  /** Room for what one block holds in each of its cells. */
  private record Cells(double[] intensity, double[] seconds, double[] events) {}

  final DrivenModel model;
  private final Grid grid;
  private final List<Drive> drives;

  /** Per drive, the parameter that is its α; its kernel's follow. Parameter 0 is the baseline. */
  private final int[] first;

  /** Per parameter, what one stimulus adds to ∇λ at each lag. */
  private final List<double[]> slopes = new ArrayList<>(List.of(new double[0]));

  private final DMatrixRMaj information;
  private final List<double[]> scores = new ArrayList<>();
  private final boolean inverted;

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
    information = new DMatrixRMaj(slopes.size(), slopes.size());
    long end = grid.cell(observed.end()) + 1;
    int size =
        (int)
            Math.min(
                1 << 15,
                Math.max(
                    BLOCK_SUPPORTS * grid.lags(), observed.total() / grid.step() / MAX_BLOCKS));
    double[][] gradient = new double[slopes.size()][size];
    Cells cells = new Cells(new double[size], new double[size], new double[size]);
    for (long from = grid.cell(observed.start()); !drives.isEmpty() && from < end; from += size) {
      if (observed.before(time(from + size)) > observed.before(time(from))) {
        fillGradient(from, gradient);
        addBlock(
            from,
            gradient,
            cells,
            events,
            observed,
            Math.max(model.baseline(), 0.5 / observed.total()));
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

  /** Where a cell starts. */
  private double time(long cell) {
    return ((double) cell - 0.5) * grid.step();
  }

  private void fillGradient(long from, double[][] gradient) {
    int size = gradient[0].length;
    for (int p = 0; p < gradient.length; p++) {
      Arrays.fill(gradient[p], p == 0 ? 1 : 0);
    }
    for (int d = 0; d < first.length; d++) {
      double[] onsets = drives.get(d).driver().onsets;
      int last = first[d] + drives.get(d).kernel().freedoms();
      for (int i = Sorted.countUpTo(onsets, time(from - grid.firstLag() - grid.lags()));
          i < onsets.length && onsets[i] < time(from + size - grid.firstLag());
          i++) {
        int at = (int) (grid.cell(onsets[i]) + grid.firstLag() - from);
        for (int p = first[d]; p <= last; p++) {
          double[] slope = slopes.get(p);
          for (int lag = Math.max(0, -at); lag < Math.min(slope.length, size - at); lag++) {
            gradient[p][at + lag] += slope[lag];
          }
        }
      }
    }
  }

  private void addBlock(
      long from,
      double[][] gradient,
      Cells cells,
      double[] events,
      ObservedTime observed,
      double baseline) {
    int size = gradient[0].length;
    double[] intensity = cells.intensity;
    Arrays.fill(intensity, baseline);
    for (int d = 0; d < first.length; d++) {
      double alpha = drives.get(d).alpha();
      for (int s = 0; s < size; s++) {
        intensity[s] += alpha * gradient[first[d]][s];
      }
    }
    double[] seconds = cells.seconds;
    Arrays.fill(seconds, 0);
    observed.within(
        time(from),
        time(from + size),
        (start, end) ->
            Arrays.fill(
                seconds,
                (int) Math.max(0, Math.min(size, grid.cell(start + 1e-9) - from)),
                (int) Math.max(0, Math.min(size, grid.cell(end + 1e-9) - from)),
                grid.step()));
    double[] surplus = cells.events;
    Arrays.fill(surplus, 0);
    for (int e = Sorted.countUpTo(events, time(from));
        e < events.length && events[e] <= time(from + size);
        e++) {
      surplus[(int) Math.max(0, Math.min(size - 1, grid.cell(events[e]) - from))]++;
    }
    double[] score = new double[gradient.length];
    int[] active = new int[gradient.length];
    double[] slope = new double[gradient.length];
    double[] sums = information.data;
    double plainEvents = 0;
    double plainSeconds = 0;
    for (int s = 0; s < size; s++) {
      // Most cells are out of every kernel's reach.
      if (intensity[s] == baseline) {
        plainEvents += surplus[s];
        plainSeconds += seconds[s];
        continue;
      }
      double weight = 1 / intensity[s];
      int count = 0;
      for (int p = 0; p < gradient.length; p++) {
        active[count] = p;
        slope[count] = gradient[p][s];
        count += slope[count] == 0 ? 0 : 1;
      }
      double left = weight * surplus[s] - seconds[s];
      for (int a = 0; a < count; a++) {
        score[active[a]] += left * slope[a];
        double w = weight * seconds[s] * slope[a];
        int row = active[a] * gradient.length;
        for (int b = 0; b <= a; b++) {
          sums[row + active[b]] += w * slope[b];
        }
      }
    }
    score[0] += plainEvents / baseline - plainSeconds;
    information.data[0] += plainSeconds / baseline;
    scores.add(score);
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
    double[] sum =
        IntStream.range(0, slopes.size())
            .mapToDouble(p -> scores.stream().mapToDouble(score -> score[p]).sum())
            .toArray();
    double[] step =
        CommonOps_DDRM.mult(information, DMatrixRMaj.wrap(sum.length, 1, sum), null).data;
    double promised = IntStream.range(0, sum.length).mapToDouble(p -> step[p] * sum[p] / 2).sum();
    for (double share = 1; inverted && promised > TOLERANCE && share > 0.2; share /= 2) {
      List<Drive> moved = new ArrayList<>(model.drives());
      for (int d = 0; d < first.length; d++) {
        Drive drive = drives.get(d);
        Kernel kernel = drive.kernel();
        for (int way = 0; way < kernel.freedoms(); way++) {
          kernel =
              kernel.moved(
                  way, share * Math.max(-1, Math.min(1, 2 * NUDGE * step[first[d] + 1 + way])));
        }
        moved.set(
            moved.indexOf(drive),
            new Drive(
                drive.driver(),
                Math.max(drive.alpha() / 4, drive.alpha() + share * step[first[d]]),
                kernel));
      }
      DrivenModel next =
          DrivenModel.of(
              events,
              seconds,
              Math.max(model.baseline() / 4, model.baseline() + share * step[0]),
              moved);
      if (next.nll() < model.nll() - TOLERANCE) {
        return next;
      }
    }
    return null;
  }

  /** Not yet cut at 0. The drive must have an α above 0. */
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
    return inverted
        ? Interval.around(
            estimate,
            scores.stream()
                .mapToDouble(
                    score -> CommonOps_DDRM.dot(row, DMatrixRMaj.wrap(1, score.length, score)))
                .toArray())
        : Interval.UNKNOWN;
  }
}
