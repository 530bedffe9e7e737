package io.neurodrip.core.pointprocess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * Fits kernels of any family by discretised least squares: FaDIn, by Staerman and others.
 *
 * <p>The loss is Δ Σ λ[s]² − 2 Σ λ[event]. It has local minima, so there is no gradient descent
 * from a guess: each kernel in turn is sought over its whole family and then refined, with its α
 * and the baseline solved exactly.
 */
final class Fadin {
  private static final int MAX_SWEEPS = 200;

  /** The sweeps end when one gains less than this, roughly in units of log-likelihood. */
  private static final double TOLERANCE = 1e-3;

  private static final double FINEST_STEP = 0.002;

  private final List<Driver> drivers;
  private final Grid grid;
  private final PairCounts counts;
  private final SquaredIntensity squared;
  private final double[][][] own;
  private final List<List<Shape>> starts = new ArrayList<>();

  /**
   * A kernel on the grid.
   *
   * @param exposure Φ·κ
   * @param curvature κᵀΨκ, less what the baseline makes up for
   */
  private record Shape(Kernel kernel, double[] values, double exposure, double curvature) {}

  /** Prepares for some atoms' ascending events, and moves the counts on to them. */
  Fadin(
      List<Driver> drivers,
      Map<Integer, double[]> events,
      ObservedTime observed,
      FitSettings settings,
      PairCounts counts) {
    this.drivers = drivers;
    this.counts = counts;
    grid = Grid.of(settings.support());
    Map<String, long[]> trains = new HashMap<>();
    drivers.forEach(driver -> trains.put(driver.key(), grid.cells(driver.onsets)));
    Set<String> causes = Set.copyOf(trains.keySet());
    events.forEach((atom, onsets) -> trains.put(target(atom), grid.cells(onsets)));
    counts.moveTo(trains, causes);
    squared = new SquaredIntensity(drivers, observed, grid, counts);
    own = IntStream.range(0, drivers.size()).mapToObj(squared::own).toArray(double[][][]::new);
    for (int j : IntStream.range(0, drivers.size()).toArray()) {
      List<Kernel> spread = settings.kernel().spread(drivers.get(j).support);
      starts.add(spread.stream().map(kernel -> shape(j, kernel)).toList());
    }
  }

  private static String target(int atom) {
    return "target " + atom;
  }

  private Shape shape(int j, Kernel kernel) {
    double[] values = grid.sample(kernel, drivers.get(j));
    double quadratic = 0;
    for (int lag = 0; lag < values.length; lag++) {
      quadratic += values[lag] == 0 ? 0 : values[lag] * dot(own[j][lag], values);
    }
    double exposure = dot(squared.seen[j], values);
    double curvature = Math.max(1e-6 * quadratic, quadratic - exposure * exposure / squared.cells);
    return new Shape(kernel, values, exposure, curvature);
  }

  /** Fits one of the atoms, which has at least one event. */
  DrivenModel fit(int atom, double[] events) {
    double total = events.length / grid.step();
    Shape[] shapes = starts.stream().map(all -> all.get(0)).toArray(Shape[]::new);
    double[] alphas = new double[shapes.length];
    double[][] kernels = new double[shapes.length][grid.lags()];
    double unexplained = total;
    for (int sweep = 0; sweep < MAX_SWEEPS; sweep++) {
      double gained = 0;
      for (int j = 0; j < shapes.length; j++) {
        unexplained += alphas[j] * shapes[j].exposure;
        double[] pull =
            counts.between(drivers.get(j).key(), target(atom), grid.firstLag(), grid.lags());
        double[] others = squared.others(j, kernels);
        for (int lag = 0; lag < pull.length; lag++) {
          double ofBaseline = unexplained / squared.cells * squared.seen[j][lag];
          pull[lag] = pull[lag] / grid.step() - others[lag] - ofBaseline;
        }
        Step step = new Step(pull, unexplained);
        gained -= step.gain(shapes[j], alphas[j]);
        shapes[j] = search(j, shapes[j], step);
        alphas[j] = step.alpha(shapes[j]);
        gained += step.gain(shapes[j]);
        unexplained -= alphas[j] * shapes[j].exposure;
        for (int lag = 0; lag < pull.length; lag++) {
          kernels[j][lag] = alphas[j] * shapes[j].values[lag];
        }
      }
      if (gained * grid.step() * squared.cells / total < TOLERANCE) {
        break;
      }
    }
    Drive[] drives = new Drive[shapes.length];
    Arrays.setAll(drives, j -> new Drive(drivers.get(j), alphas[j], shapes[j].kernel));
    double baseline = Math.max(0.5 / grid.step(), unexplained) / squared.cells;
    return DrivenModel.of(events, squared.cells * grid.step(), baseline, List.of(drives));
  }

  /** One kernel's problem, with the others fixed: gain 2α pull·κ − α² curvature. */
  private record Step(double[] pull, double unexplained) {
    /** The best α that leaves the baseline at 0 or more. */
    double alpha(Shape shape) {
      return shape.exposure > 0
          ? Math.max(
              0, Math.min(unexplained / shape.exposure, dot(pull, shape.values) / shape.curvature))
          : 0;
    }

    double gain(Shape shape, double alpha) {
      return alpha * (2 * dot(pull, shape.values) - alpha * shape.curvature);
    }

    double gain(Shape shape) {
      return gain(shape, alpha(shape));
    }
  }

  private Shape search(int j, Shape last, Step problem) {
    Shape best = last;
    double most = problem.gain(last);
    for (Shape start : starts.get(j)) {
      double gain = problem.gain(start);
      best = gain > most ? start : best;
      most = Math.max(most, gain);
    }
    for (double step = 0.25; most > 0 && step > FINEST_STEP; ) {
      double before = most;
      for (int move = 0; move < 2 * best.kernel.freedoms(); move++) {
        Shape moved = shape(j, best.kernel.moved(move / 2, move % 2 == 0 ? step : -step));
        double gain = problem.gain(moved);
        best = gain > most ? moved : best;
        most = Math.max(most, gain);
      }
      step /= most > before * (1 + 1e-9) ? 1 : 3;
    }
    return best;
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
