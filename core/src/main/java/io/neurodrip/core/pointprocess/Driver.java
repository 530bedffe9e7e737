package io.neurodrip.core.pointprocess;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.DoubleBinaryOperator;
import java.util.function.DoublePredicate;

/**
 * One label's stimuli, and how many of them were observed at each delay.
 *
 * <p>That count weights every integral of a kernel, so that a mask or a window's edge over a
 * response does not look like a missing response.
 */
final class Driver {
  final String label;

  /** The atom whose events these are, or −1 for stimuli. */
  final int atom;

  final Support support;
  final ObservedTime observed;

  /** Ascending; only those whose support was at least partly observed. */
  final double[] onsets;

  /** Between {@code delays[i]} and {@code delays[i + 1]}, {@code seen[i]} stimuli were observed. */
  final double[] delays;

  final int[] seen;

  /** The stimuli inside the stretch, observed or not. */
  final int stimuli;

  /** The observed supports, counted in whole ones. */
  final double coverage;

  private double[] pairedEvents = {};
  private Pairs paired = new Pairs(new int[0], new double[0]);

  Driver(String label, int atom, double[] ascending, Support support, ObservedTime observed) {
    this.atom = atom;
    this.label = label;
    this.support = support;
    this.observed = observed;
    DoublePredicate isInside = t -> t >= observed.start() && t < observed.end();
    stimuli = (int) Arrays.stream(ascending).filter(isInside).count();
    onsets =
        Arrays.stream(ascending)
            .filter(t -> observed.before(t + support.to()) > observed.before(t + support.from()))
            .toArray();
    NavigableMap<Double, Integer> steps = new TreeMap<>(Map.of(support.from(), 0, support.to(), 0));
    int[] whole = {0};
    for (double onset : onsets) {
      double first = onset + support.from();
      double last = onset + support.to();
      observed.within(
          first,
          last,
          (from, to) -> {
            if (from <= first && to >= last) {
              whole[0]++;
              return;
            }
            steps.merge(from > first ? from - onset : support.from(), 1, Integer::sum);
            steps.merge(to < last ? to - onset : support.to(), -1, Integer::sum);
          });
    }
    steps.merge(support.from(), whole[0], Integer::sum);
    steps.merge(support.to(), -whole[0], Integer::sum);
    delays = steps.keySet().stream().mapToDouble(Double::doubleValue).toArray();
    seen = steps.values().stream().mapToInt(Integer::intValue).toArray();
    for (int i = 1; i < seen.length; i++) {
      seen[i] += seen[i - 1];
    }
    coverage = exposure((from, to) -> to - from) / support.width();
  }

  /** A key that tells an atom's driver from that of a label with the same spelling. */
  String key() {
    return atom + " " + label;
  }

  /** The observed part of a mass over delays, summed over the stimuli. */
  double exposure(DoubleBinaryOperator mass) {
    double sum = 0;
    for (int i = 0; i + 1 < delays.length; i++) {
      sum += seen[i] * mass.applyAsDouble(delays[i], delays[i + 1]);
    }
    return sum;
  }

  /**
   * Every pair of an event and a stimulus that could have caused it.
   *
   * @param event ascending indices of the events
   */
  record Pairs(int[] event, double[] delay) {}

  /**
   * The pairs for some events. The last answer is kept, as every step of a fit asks for the same.
   */
  Pairs pairs(double[] events) {
    paired = Arrays.equals(events, pairedEvents) ? paired : findPairs(events);
    pairedEvents = events;
    return paired;
  }

  private Pairs findPairs(double[] events) {
    int[] indices = new int[events.length + 1];
    double[] lags = new double[indices.length];
    int count = 0;
    int first = 0;
    for (int e = 0; e < events.length; e++) {
      while (first < onsets.length && events[e] - onsets[first] > support.to()) {
        first++;
      }
      for (int i = first; i < onsets.length && events[e] - onsets[i] >= support.from(); i++) {
        if (count == indices.length) {
          indices = Arrays.copyOf(indices, 2 * count);
          lags = Arrays.copyOf(lags, 2 * count);
        }
        indices[count] = e;
        lags[count++] = events[e] - onsets[i];
      }
    }
    return new Pairs(Arrays.copyOf(indices, count), Arrays.copyOf(lags, count));
  }
}
