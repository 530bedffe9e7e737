package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Sorts observed time by its delay after a label's latest stimulus, as far as the stimuli's spacing
 * allows. The last bin holds all other time. Times are on a clock that stops during masks.
 */
final class DelayBins {
  static final int BINS = 48;

  private static final double MAX_REACH_SECONDS = 6;
  private static final double MIN_REACH_SECONDS = 0.3;
  private static final int MIN_STIMULI = 5;
  private static final int CELLS_PER_PIECE = 2;

  /** The rest of a usual interval is sure to be baseline. */
  private static final double REACH_SHARE = 0.85;

  /**
   * Another label's stimulus that comes this long after begins a new trial. One that comes sooner,
   * as a button press does, is part of this trial.
   */
  private static final double NEXT_TRIAL_SECONDS = 1;

  final RescaledTime clock;
  final double binSeconds;

  /** The observed seconds in each bin. */
  final double[] seconds = new double[BINS + 1];

  /** Where each piece of time begins on the clock, and its bin. */
  private final double[] starts;

  private final int[] bins;

  /**
   * For each of some equal cells of the clock, the piece in which it begins. A shuffle looks up
   * thousands of events.
   */
  private final int[] firstInCell;

  private final double cellsPerSecond;

  private DelayBins(double[] onsets, double reach, ObservedTime observed) {
    clock = new RescaledTime(observed, 1, List.of());
    binSeconds = reach / BINS;
    double[] times = new double[1 + onsets.length * (BINS + 1)];
    int[] indices = new int[times.length];
    indices[0] = BINS;
    int count = 1;
    for (int i = 0; i < onsets.length; i++) {
      double next = i + 1 < onsets.length ? onsets[i + 1] : Double.POSITIVE_INFINITY;
      for (int bin = 0; bin <= BINS && onsets[i] + bin * binSeconds < next; bin++) {
        times[count] = observed.before(onsets[i] + bin * binSeconds);
        indices[count++] = bin;
      }
    }
    starts = Arrays.copyOf(times, count + 1);
    starts[count] = Double.POSITIVE_INFINITY;
    bins = Arrays.copyOf(indices, count);
    for (int piece = 0; piece < count; piece++) {
      seconds[bins[piece]] += length(piece);
    }
    firstInCell = new int[CELLS_PER_PIECE * count + 1];
    cellsPerSecond = CELLS_PER_PIECE * count / Math.max(1e-9, observed.total());
    for (int cell = 1; cell < firstInCell.length; cell++) {
      firstInCell[cell] =
          Sorted.countUpTo(starts, (cell - 1e-6) / cellsPerSecond, firstInCell[cell - 1] + 1) - 1;
    }
  }

  /** For a label among {@code all}; empty if its stimuli are too few or too close. */
  static Optional<DelayBins> of(double[] onsets, Collection<double[]> all, ObservedTime observed) {
    if (onsets.length < MIN_STIMULI) {
      return Optional.empty();
    }
    double[] own =
        IntStream.range(1, onsets.length).mapToDouble(i -> onsets[i] - onsets[i - 1]).toArray();
    double[] toNext = Arrays.stream(onsets).map(onset -> untilNextTrial(onset, all)).toArray();
    double reach =
        Math.min(
            Math.min(MAX_REACH_SECONDS, Quantiles.median(toNext)),
            REACH_SHARE * Quantiles.select(own, own.length, 0.75));
    return reach < MIN_REACH_SECONDS
        ? Optional.empty()
        : Optional.of(new DelayBins(onsets, reach, observed));
  }

  private static double untilNextTrial(double onset, Collection<double[]> all) {
    double least = Double.POSITIVE_INFINITY;
    for (double[] onsets : all) {
      int next = Sorted.countUpTo(onsets, onset + NEXT_TRIAL_SECONDS);
      least = next < onsets.length ? Math.min(least, onsets[next] - onset) : least;
    }
    return least;
  }

  private double length(int piece) {
    return (piece + 1 < bins.length ? starts[piece + 1] : clock.total()) - starts[piece];
  }

  private int pieceOf(double event) {
    int piece = firstInCell[Math.min(firstInCell.length - 1, (int) (event * cellsPerSecond))];
    piece += starts[piece + 1] <= event ? 1 : 0;
    while (starts[piece + 1] <= event) {
      piece++;
    }
    return piece;
  }

  /** The events in each bin. */
  double[] count(double[] events) {
    double[] counts = new double[BINS + 1];
    for (double event : events) {
      counts[bins[pieceOf(event)]]++;
    }
    return counts;
  }

  /**
   * How many times a Poisson variance the events' split between two sets of bins has, from one
   * stimulus to the next. Bursts raise it.
   *
   * @param ratio the rate in the first set, as a share of that in the second
   */
  double dispersion(double[] events, IntPredicate inside, IntPredicate outside, double ratio) {
    int[] sides = new int[BINS + 1];
    Arrays.setAll(sides, bin -> inside.test(bin) ? 0 : outside.test(bin) ? 1 : 2);
    return dispersion(events, sides, ratio);
  }

  /**
   * {@code sides} has 0 for a bin of the first set, 1 for one of the second, and 2 for any other.
   */
  private double dispersion(double[] events, int[] sides, double ratio) {
    int[] counts = new int[starts.length];
    for (double event : events) {
      counts[pieceOf(event)]++;
    }
    double squares = 0;
    double poisson = 0;
    for (int piece = 0; piece < bins.length; ) {
      double[] held = new double[3];
      double[] due = new double[3];
      do {
        int side = sides[bins[piece]];
        held[side] += counts[piece];
        due[side] += length(piece) * (side == 0 ? ratio : 1);
      } while (++piece < bins.length && bins[piece] > 0);
      double share = due[0] > 0 ? due[0] / (due[0] + due[1]) : 0;
      squares += Math.pow(held[0] - share * (held[0] + held[1]), 2);
      poisson += (held[0] + held[1]) * share * (1 - share);
    }
    return poisson > 0 ? Math.max(1, squares / poisson) : 1;
  }
}
