package io.neurodrip.core.epochs.internal;

import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.internal.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.NavigableSet;
import java.util.function.DoubleConsumer;

/**
 * The stimuli whose epochs are yet to be cut. One whose samples have been forgotten is left out.
 */
public final class PendingStimuli {
  /** A stimulus may come this long after its epoch was due. */
  public static final double LATE_SECONDS = 5;

  private final NavigableSet<Stimulus> stimuli = StimulusSets.empty();
  private double forgotten = Double.NEGATIVE_INFINITY;

  public void add(Stimulus stimulus) {
    if (stimulus.onset() >= forgotten) {
      stimuli.add(stimulus);
    }
  }

  /** Infinite if there is none. */
  public double nextOnset() {
    return stimuli.isEmpty() ? Double.POSITIVE_INFINITY : stimuli.first().onset();
  }

  public Stimulus next() {
    return stimuli.first();
  }

  public void remove() {
    stimuli.pollFirst();
  }

  /**
   * Now and then, tells from which onset on samples are needed, given the oldest that is in time.
   */
  public void forget(double oldest, DoubleConsumer keepFrom) {
    double from = Math.min(oldest, nextOnset()) - LATE_SECONDS;
    if (Double.isFinite(from) && from > forgotten + 0.5) {
      forgotten = from;
      keepFrom.accept(from);
    }
  }

  public void transfer(StateTransfer state) {
    if (state.version() >= 3) {
      StimulusSets.transfer(state, stimuli);
      forgotten = state.real(forgotten);
    }
  }
}
