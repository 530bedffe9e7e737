package io.neurodrip.core.recording;

import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;

/**
 * Numbers samples from their time stamps, so that lost ones leave a gap and late ones do not.
 *
 * <p>A gap is a step between two stamps that is longer than the stream's usual longest, and that
 * lasts: after a mere stall, the stamps catch up again. So the samples behind such a step are held
 * for about a second. A step back is never a gap, and never shifts a sample.
 */
public final class GapFinder {
  private static final int KEPT_CELLS = 16;
  private static final double UNLEARNED_SECONDS = 0.25;
  private static final int MAX_HELD_CELLS = 60;

  /** Stamps are late more often than early, so their low side tells the truth. */
  private static final double LOW_SIDE = 0.1;

  private final double period;
  private final int cell;
  private final LongConsumer out;
  private final Deque<Double> held = new ArrayDeque<>();

  /**
   * Rings: how late the last samples were, and by how much the last cells' longest step was too
   * long.
   */
  private final double[] lateness;

  private final double[] longest = new double[KEPT_CELLS];

  /** A ring of how far the low side moved from one cell to the next, with no gap. */
  private final double[] wander = new double[KEPT_CELLS];

  private double lastLevel = Double.NaN;
  private int cells;
  private double longestNow;
  private double threshold = UNLEARNED_SECONDS;

  private long count;
  private long next;
  private double previous;

  /** While samples are held, how late those before them were. */
  private double level;

  /**
   * Starts at sample 0.
   *
   * @param cell about a second of samples, or fewer in a short recording
   * @param out is given each sample's index in turn
   */
  public GapFinder(double period, int cell, LongConsumer out) {
    this.period = period;
    this.cell = Math.max(2, cell);
    this.out = out;
    lateness = new double[this.cell];
  }

  /** Starts from what another finder has learned of the same stream's jitter. */
  public void learnFrom(GapFinder other) {
    System.arraycopy(other.longest, 0, longest, 0, KEPT_CELLS);
    System.arraycopy(other.wander, 0, wander, 0, KEPT_CELLS);
    cells = other.cells;
    threshold = other.threshold;
  }

  public void add(double stamp) {
    if (held.isEmpty() && (count == 0 || stamp - previous - period <= threshold)) {
      release(stamp);
      return;
    }
    if (held.isEmpty()) {
      level = Quantiles.select(lateness.clone(), (int) Math.min(count, cell), LOW_SIDE);
    }
    held.add(stamp);
    if (stamp - (double) (next + held.size() - 1) * period < level + threshold / 2) {
      decide(0);
    } else if (held.size() >= cell
        && (stamp - held.element() >= cell * period / 2 || held.size() >= MAX_HELD_CELLS * cell)) {
      decide(missing());
    }
  }

  /** So many samples are known to be lost before the next one. */
  public void skip(long lost) {
    finish();
    next += lost;
    previous += (double) lost * period;
  }

  /** Decides on the samples that are held. */
  public void finish() {
    while (!held.isEmpty()) {
      decide(missing());
    }
  }

  private long missing() {
    double[] stamps = held.stream().mapToDouble(Double::doubleValue).toArray();
    double[] late =
        IntStream.range(Math.max(0, stamps.length - cell), stamps.length)
            .mapToDouble(i -> stamps[i] - (double) (next + i) * period)
            .toArray();
    double shift = Quantiles.select(late, late.length, LOW_SIDE) - level;
    double step = stamps[0] - previous - period;
    if (cells > 2 && shift < 3 * usual(wander)) {
      return 0;
    }
    // A shift beyond the step holds a later gap too.
    return Math.max(0, Math.round(Math.min(1e9, shift > step + threshold ? step : shift) / period));
  }

  private void decide(long lost) {
    next += lost;
    previous += (double) lost * period;
    release(held.remove());
    List<Double> rest = List.copyOf(held);
    held.clear();
    rest.forEach(this::add);
  }

  private void release(double stamp) {
    longestNow = Math.max(longestNow, count == 0 ? 0 : stamp - previous - period);
    lateness[(int) (count++ % cell)] = stamp - (double) next * period;
    previous = stamp;
    out.accept(next++);
    if (count % cell == 0) {
      double low = Quantiles.select(lateness.clone(), cell, LOW_SIDE);
      wander[cells % KEPT_CELLS] = Double.isNaN(lastLevel) ? 0 : Math.abs(low - lastLevel);
      lastLevel = low;
      longest[cells++ % KEPT_CELLS] = longestNow;
      longestNow = 0;
      threshold = period / 2 + 1.5 * usual(longest);
    }
  }

  private double usual(double[] ring) {
    return Quantiles.select(ring.clone(), Math.min(cells, KEPT_CELLS), 0.75);
  }
}
