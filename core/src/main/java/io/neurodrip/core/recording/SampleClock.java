package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.ArrayList;
import java.util.List;

/** Places moments of a sender's clock on the recording's, from the times that its blocks carry. */
public final class SampleClock {
  /** A block's first sample on both clocks. */
  public record Anchor(double onset, double time) {}

  private static final double SPACING_SECONDS = 0.2;
  private static final int CAPACITY = 3000;

  /** The median offset of this many anchors before a moment ignores a few wrong ones. */
  private static final int NEIGHBOURS = 15;

  private final List<Anchor> anchors = new ArrayList<>();

  /** Takes anchors in order of onset. */
  public void add(Anchor anchor) {
    if (anchors.isEmpty()
        || anchor.onset() >= anchors.get(anchors.size() - 1).onset() + SPACING_SECONDS) {
      if (anchors.size() == CAPACITY) {
        anchors.subList(0, CAPACITY / 10).clear();
      }
      anchors.add(anchor);
    }
  }

  /** Whether later anchors can no longer change where a moment is placed. */
  public boolean hasPassed(double time) {
    return !anchors.isEmpty() && anchors.get(anchors.size() - 1).time() > time;
  }

  /** The onset of a moment, or NaN if no block has carried a time. */
  public double onsetOf(double time) {
    int end = anchors.size();
    while (end > 1 && anchors.get(end - 1).time() > time) {
      end--;
    }
    double[] offsets =
        anchors.subList(Math.max(0, end - NEIGHBOURS), end).stream()
            .mapToDouble(anchor -> anchor.time() - anchor.onset())
            .toArray();
    return offsets.length == 0 ? Double.NaN : time - Quantiles.median(offsets);
  }

  public void transfer(StateTransfer state) {
    state.items(
        anchors,
        () -> new Anchor(0, 0),
        anchor -> new Anchor(state.real(anchor.onset()), state.real(anchor.time())));
  }
}
