package io.neurodrip.core.pointprocess;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;

/**
 * For each two trains of events, how many pairs lie each number of cells apart.
 *
 * <p>These are FaDIn's constants. From one window to the next, only the events that enter or leave
 * are paired. The counts are whole numbers that depend on the window alone, so they are not saved.
 */
final class PairCounts {
  private final Map<String, long[]> trains = new HashMap<>();
  private final Map<List<String>, int[]> counts = new HashMap<>();
  private final int reach;

  PairCounts(Grid grid) {
    reach = Math.abs(grid.firstLag()) + grid.lags();
  }

  /**
   * Moves on to other trains, each of ascending cells.
   *
   * @param causes the trains whose pairs with any train are wanted
   */
  void moveTo(Map<String, long[]> next, Set<String> causes) {
    counts
        .keySet()
        .removeIf(pair -> !causes.contains(pair.get(0)) || !next.containsKey(pair.get(1)));
    Map<String, long[][]> changes = new HashMap<>();
    next.forEach(
        (name, cells) ->
            changes.put(name, new long[][] {without(cells, old(name)), without(old(name), cells)}));
    for (String cause : causes) {
      long[][] ofCause = requireNonNull(changes.get(cause));
      long[] causeCells = requireNonNull(next.get(cause));
      changes.forEach(
          (other, ofOther) -> {
            int[] table = counts.get(List.of(cause, other));
            if (table == null) {
              table = new int[2 * reach + 1];
              counts.put(List.of(cause, other), table);
              pair(causeCells, requireNonNull(next.get(other)), 1, table);
              return;
            }
            pair(ofCause[0], old(other), 1, table);
            pair(ofCause[1], old(other), -1, table);
            pair(causeCells, ofOther[0], 1, table);
            pair(causeCells, ofOther[1], -1, table);
          });
    }
    trains.clear();
    trains.putAll(next);
  }

  private long[] old(String name) {
    return trains.getOrDefault(name, new long[0]);
  }

  /** The pairs in which the other's event is so many cells after the cause's, for some lags. */
  double[] between(String cause, String other, int firstLag, int lags) {
    int[] table = requireNonNull(counts.get(List.of(cause, other)));
    int from = reach + firstLag;
    return Arrays.stream(table, from, from + lags).asDoubleStream().toArray();
  }

  private void pair(long[] causes, long[] others, int sign, int[] table) {
    int first = 0;
    for (int i = 0; i < causes.length && first < others.length; i++) {
      while (first < others.length && others[first] < causes[i] - reach) {
        first++;
      }
      for (int j = first; j < others.length && others[j] <= causes[i] + reach; j++) {
        table[(int) (others[j] - causes[i]) + reach] += sign;
      }
    }
  }

  private static long[] without(long[] cells, long[] removed) {
    LongStream.Builder left = LongStream.builder();
    int j = 0;
    for (long cell : cells) {
      while (j < removed.length && removed[j] < cell) {
        j++;
      }
      if (j < removed.length && removed[j] == cell) {
        j++;
      } else {
        left.add(cell);
      }
    }
    return left.build().toArray();
  }
}
