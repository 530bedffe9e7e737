package io.neurodrip.core.pointprocess;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The quadratic part of FaDIn's loss, Σ λ[s]² over the observed cells s, with no pass over them.
 *
 * <p>With zⱼ the train of driver j, Φⱼ(τ) = Σ zⱼ[s − τ] and Ψⱼₖ(τ, τ′) = Σ zⱼ[s − τ] zₖ[s − τ′].
 * Over all cells Ψ would be a count of pairs; the cells that masks and edges hide are then taken
 * out.
 */
final class SquaredIntensity {
  /** Φ, by driver and lag. */
  final double[][] seen;

  /** The observed cells. */
  final double cells;

  private final int lags;
  private final double[][][] pairs;

  /** Per hidden cell that any kernel reaches: each such driver and lag, as driver × lags + lag. */
  private final List<int[]> hidden;

  SquaredIntensity(List<Driver> drivers, ObservedTime observed, Grid grid, PairCounts counts) {
    lags = grid.lags();
    cells = observed.total() / grid.step();
    pairs = new double[drivers.size()][drivers.size()][];
    seen = new double[drivers.size()][lags];
    Map<Long, IntStream.Builder> reaching = new TreeMap<>();
    for (int j = 0; j < seen.length; j++) {
      String key = drivers.get(j).key();
      Arrays.setAll(
          pairs[j], k -> counts.between(key, drivers.get(k).key(), 1 - lags, 2 * lags - 1));
      Arrays.fill(seen[j], drivers.get(j).onsets.length);
      for (long cell : grid.cells(drivers.get(j).onsets)) {
        long first = cell + grid.firstLag();
        boolean whole =
            observed.before((double) (first + lags) * grid.step())
                    - observed.before((double) first * grid.step())
                > (lags - 1e-3) * grid.step();
        for (int lag = 0; !whole && lag < lags; lag++) {
          if (!observed.contains((double) (first + lag) * grid.step())) {
            seen[j][lag]--;
            reaching.computeIfAbsent(first + lag, at -> IntStream.builder()).add(j * lags + lag);
          }
        }
      }
    }
    hidden = reaching.values().stream().map(builder -> builder.build().toArray()).toList();
  }

  /** Ψⱼⱼ. */
  double[][] own(int j) {
    double[][] matrix = new double[lags][lags];
    for (int a = 0; a < lags; a++) {
      for (int b = 0; b < lags; b++) {
        matrix[a][b] = pairs[j][j][a - b + lags - 1];
      }
    }
    for (int[] cell : hidden) {
      int[] mine = Arrays.stream(cell).filter(at -> at / lags == j).map(at -> at % lags).toArray();
      for (int a : mine) {
        for (int b : mine) {
          matrix[a][b]--;
        }
      }
    }
    return matrix;
  }

  /** Σ Ψⱼₖ φₖ over the drivers k other than j. */
  double[] others(int j, double[][] kernels) {
    double[] sum = new double[lags];
    for (int k = 0; k < kernels.length; k++) {
      for (int b = 0; k != j && b < lags; b++) {
        for (int a = 0; kernels[k][b] != 0 && a < lags; a++) {
          sum[a] += pairs[j][k][a - b + lags - 1] * kernels[k][b];
        }
      }
    }
    for (int[] cell : hidden) {
      double rest = 0;
      for (int entry : cell) {
        rest += entry / lags == j ? 0 : kernels[entry / lags][entry % lags];
      }
      for (int entry : cell) {
        sum[entry % lags] -= entry / lags == j ? rest : 0;
      }
    }
    return sum;
  }
}
