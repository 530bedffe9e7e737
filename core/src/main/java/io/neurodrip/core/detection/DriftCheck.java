package io.neurodrip.core.detection;

import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Tells from a recording's first seconds whether it needs a high-pass, when nothing names a band.
 *
 * <p>A high-pass bends slow atoms, so it is spared where there is no offset or drift to remove. The
 * quietest stretches tell, as an event that lifts one side looks like an offset too.
 */
final class DriftCheck {
  private static final double SECONDS = 10;
  private static final double CELL_SECONDS = 0.5;
  private static final int MIN_CELL = 32;

  /** The offset, as a share of the spread, from which a channel drifts. White noise has 0.2. */
  private static final double DRIFTING = 0.5;

  final List<Block> held = new ArrayList<>();
  private final Conditioning conditioning;

  DriftCheck(Conditioning conditioning) {
    this.conditioning = conditioning;
  }

  /** Holds a copy of a block; returns whether enough has come. */
  boolean add(Block block) {
    held.add(new Block(block.first(), block.time(), block.channels(), block.values().clone()));
    return block.end() >= end();
  }

  private long end() {
    return held.get(0).first() + (long) (SECONDS * conditioning.layout().sfreq());
  }

  /**
   * Whether more than a tenth of the live channels drift. With none, the filter is the safe side.
   */
  boolean drifts() {
    double[] offsets =
        held.isEmpty()
            ? new double[0]
            : Arrays.stream(conditioning.picked())
                .mapToDouble(this::offset)
                .filter(Double::isFinite)
                .toArray();
    return offsets.length == 0
        || 10 * Arrays.stream(offsets).filter(offset -> offset > DRIFTING).count() > offsets.length;
  }

  private double offset(int channel) {
    double[] values =
        held.stream()
            .flatMapToDouble(
                block ->
                    IntStream.range(0, (int) Math.min(block.samples(), end() - block.first()))
                        .mapToDouble(t -> block.values()[t * block.channels() + channel]))
            .filter(Double::isFinite)
            .toArray();
    int cell = (int) Math.max(MIN_CELL, CELL_SECONDS * conditioning.layout().sfreq());
    List<double[]> levels = new ArrayList<>();
    for (int at = 0; at + cell <= values.length; at += cell) {
      double[] part = Arrays.copyOfRange(values, at, at + cell);
      double offset = Quantiles.median(part);
      double[] deviations = Arrays.stream(part).map(value -> Math.abs(value - offset)).toArray();
      levels.add(new double[] {Math.abs(offset), Quantiles.median(deviations)});
    }
    double[] ratios =
        levels.stream()
            .filter(level -> level[1] > 0)
            .sorted(Comparator.comparingDouble(level -> level[1]))
            .limit(levels.size() / 3 + 1)
            .mapToDouble(level -> level[0] / level[1])
            .toArray();
    return ratios.length == 0 ? Double.NaN : Quantiles.median(ratios);
  }
}
