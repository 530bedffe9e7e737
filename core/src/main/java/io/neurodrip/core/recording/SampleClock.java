package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Places moments of a sender's clock on the recording's, from the times that its blocks carry.
 *
 * <p>Blocks are pooled in short cells, and each cell's offset between the clocks goes to a {@link
 * DriftFilter}. A cell that does not fit is ignored; several in a row mean that the clock has
 * jumped. A moment is placed by the fit as it stood at its own cell, so the answer is the same
 * whenever it is asked for.
 */
public final class SampleClock {
  /** A block's first sample on both clocks. */
  public record Anchor(double onset, double time) {
    double offset() {
      return time - onset;
    }
  }

  private static final double CELL_SECONDS = 0.25;
  private static final double MAX_BURST_SECONDS = 10;
  private static final int MAX_ANCHORS = 20_000;
  private static final int KEPT_CELLS = 2400;
  private static final int JUMP_CELLS = 4;

  /** A change of offset from one block to the next that no jitter explains. */
  private static final double JUMP_SECONDS = 0.5;

  /** Stamps are of one burst if they are closer than this share of their samples' distance. */
  private static final double BURST = 0.1;

  /**
   * Up to {@code end}, the sender's clock is ahead by {@code offset} + {@code drift} × (onset −
   * {@code middle}).
   */
  private record Cell(double start, double end, double middle, double offset, double drift) {
    double onsetOf(double time) {
      return middle + (time - middle - offset) / (1 + drift);
    }

    double distance(double time) {
      double onset = onsetOf(time);
      return Math.max(0, Math.max(start - onset, onset - end));
    }
  }

  private final List<Anchor> open = new ArrayList<>();
  private final List<Cell> doubted = new ArrayList<>();
  private final List<Cell> cells = new ArrayList<>();
  private final DriftFilter filter = new DriftFilter();

  /** Takes anchors in order of onset. */
  public void add(Anchor anchor) {
    if (!open.isEmpty()) {
      Anchor last = open.get(open.size() - 1);
      double length = anchor.onset() - open.get(0).onset();
      boolean ends =
          length >= CELL_SECONDS || Math.abs(anchor.offset() - last.offset()) > JUMP_SECONDS;
      if ((ends && !isBurst(last, anchor))
          || length >= MAX_BURST_SECONDS
          || open.size() == MAX_ANCHORS) {
        close(anchor.onset());
      }
    }
    open.add(anchor);
  }

  /** No anchor follows; the samples end at an onset. */
  public void finish(double end) {
    if (!open.isEmpty()) {
      close(Math.max(end, open.get(open.size() - 1).onset()));
    }
    settleDoubted(false);
  }

  private static boolean isBurst(Anchor first, Anchor second) {
    return Math.abs(second.time() - first.time()) < BURST * (second.onset() - first.onset());
  }

  private void close(double end) {
    // Of blocks that were stamped as they arrived together, only the last was not kept waiting.
    List<Anchor> lasts =
        IntStream.range(0, open.size())
            .filter(i -> i == open.size() - 1 || !isBurst(open.get(i), open.get(i + 1)))
            .mapToObj(open::get)
            .toList();
    List<Anchor> used = 2 * lasts.size() <= open.size() ? lasts : open;
    double median = Quantiles.median(used.stream().mapToDouble(Anchor::offset).toArray());
    double[] misses = used.stream().mapToDouble(one -> Math.abs(one.offset() - median)).toArray();
    double reach = 6 * Quantiles.select(misses, misses.length, 0.7);
    List<Anchor> usual =
        used.stream()
            .filter(anchor -> used.size() < 4 || Math.abs(anchor.offset() - median) <= reach)
            .toList();
    double middle = usual.stream().mapToDouble(Anchor::onset).average().orElseThrow();
    double rest = usual.stream().mapToDouble(one -> one.offset() - median).average().orElseThrow();
    Cell measured = new Cell(open.get(0).onset(), end, middle, median + rest, 0);
    open.clear();
    filter.measureNoise(measured.offset);
    double surprise = filter.surprise(measured.middle, measured.offset);
    if (!doubted.isEmpty()
        && surprise * filter.surprise(doubted.get(0).middle, doubted.get(0).offset) <= 0) {
      settleDoubted(false);
    }
    if (surprise == 0) {
      filter.update(measured.middle, measured.offset);
      settle(measured);
    } else {
      doubted.add(measured);
      if (doubted.size() == JUMP_CELLS) {
        settleDoubted(true);
      }
    }
  }

  private void settleDoubted(boolean jumped) {
    if (jumped) {
      List<Cell> sorted =
          doubted.stream().sorted(Comparator.comparingDouble(Cell::offset)).toList();
      Cell typical = sorted.get(JUMP_CELLS / 2);
      filter.restart(typical.middle, typical.offset);
    }
    doubted.forEach(this::settle);
    doubted.clear();
  }

  private void settle(Cell measured) {
    if (cells.size() == KEPT_CELLS) {
      cells.subList(0, KEPT_CELLS / 10).clear();
    }
    double offset = filter.offsetAt(measured.middle);
    cells.add(new Cell(measured.start, measured.end, measured.middle, offset, filter.drift()));
  }

  /** The onset up to which moments can be placed; NaN at first. */
  public double settled() {
    return cells.isEmpty() ? Double.NaN : cells.get(cells.size() - 1).end;
  }

  /** Whether the newest blocks do not fit, so that the clock may be jumping. */
  public boolean isInDoubt() {
    return !doubted.isEmpty()
        || (!open.isEmpty()
            && !cells.isEmpty()
            && Math.abs(open.get(0).offset() - filter.offsetAt(open.get(0).onset()))
                > JUMP_SECONDS);
  }

  /** The sender's time at {@link #settled}. */
  public double settledTime() {
    return cells.isEmpty() ? Double.NaN : settled() + filter.offsetAt(settled());
  }

  /**
   * The onset of a moment, from the nearest cell; NaN if there is none.
   *
   * @param notBefore a clock that stepped back shows some times twice, and then the first from this
   *     onset on is meant
   */
  public double onsetOf(double time, double notBefore) {
    Cell best = null;
    for (Cell cell : cells) {
      double distance = cell.distance(time);
      if (best == null
          || distance < best.distance(time)
          || (distance == 0 && best.onsetOf(time) < notBefore)) {
        best = cell;
      }
    }
    return best == null ? Double.NaN : best.onsetOf(time);
  }

  /** The seconds by which a moment misses every settled sample. */
  public double distance(double time) {
    return cells.stream()
        .mapToDouble(cell -> cell.distance(time))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  public void transfer(StateTransfer state) {
    state.items(
        open,
        () -> new Anchor(0, 0),
        anchor -> new Anchor(state.real(anchor.onset()), state.real(anchor.time())));
    for (List<Cell> some : List.of(doubted, cells)) {
      state.items(
          some,
          () -> new Cell(0, 0, 0, 0, 0),
          cell ->
              new Cell(
                  state.real(cell.start),
                  state.real(cell.end),
                  state.real(cell.middle),
                  state.real(cell.offset),
                  state.real(cell.drift)));
    }
    filter.transfer(state);
  }
}
