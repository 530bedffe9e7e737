package io.neurodrip.benchmarks;

import io.neurodrip.core.statistics.Ranks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * The occurrences that experts have marked, or that were planted, between two times.
 *
 * @param spans the start and end of each, ascending
 * @param tolerance the seconds by which an event may miss a span
 */
record Marks(List<double[]> spans, double tolerance, double from, double to) {
  static Marks at(DoubleStream times, double tolerance, double from, double to) {
    return new Marks(
        times.filter(time -> time >= from).mapToObj(time -> new double[] {time, time}).toList(),
        tolerance,
        from,
        to);
  }

  /** Spans in any order, of which those that overlap are joined. */
  static Marks joined(Stream<double[]> spans, double tolerance, double to) {
    List<double[]> joined = new ArrayList<>();
    for (double[] span :
        spans
            .filter(one -> one[0] < to)
            .sorted(Comparator.comparingDouble(one -> one[0]))
            .toList()) {
      double[] last = joined.isEmpty() ? null : joined.get(joined.size() - 1);
      if (last != null && span[0] <= last[1]) {
        last[1] = Math.max(last[1], span[1]);
      } else {
        joined.add(span.clone());
      }
    }
    return new Marks(joined, tolerance, 0, to);
  }

  /**
   * The F1 of some ascending events. Each finds at most one mark, and every further one is false.
   */
  double score(double[] events) {
    double[] inside = Arrays.stream(events).filter(time -> time >= from && time < to).toArray();
    int found = 0;
    int next = 0;
    for (double[] span : spans) {
      while (next < inside.length && inside[next] < span[0] - tolerance) {
        next++;
      }
      if (next < inside.length && inside[next] <= span[1] + tolerance) {
        found++;
        next++;
      }
    }
    return 2.0 * found / Math.max(1, inside.length + spans.size());
  }

  int bestAtom(Outcome outcome) {
    return Ranks.largest(0, outcome.atoms(), k -> score(outcome.onsets(List.of(k))));
  }

  /** The F1 of the best set of atoms, chosen greedily. */
  double bestSet(Outcome outcome) {
    List<Integer> chosen = new ArrayList<>();
    IntToDoubleFunction with =
        k -> score(outcome.onsets(Stream.concat(chosen.stream(), Stream.of(k)).toList()));
    double best = 0;
    while (true) {
      int next = Ranks.largest(0, outcome.atoms(), with);
      if (with.applyAsDouble(next) <= best) {
        return best;
      }
      best = with.applyAsDouble(next);
      chosen.add(next);
    }
  }
}
