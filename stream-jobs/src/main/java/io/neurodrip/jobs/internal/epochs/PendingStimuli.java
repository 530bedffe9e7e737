package io.neurodrip.jobs.internal.epochs;

import io.neurodrip.core.epochs.internal.StimulusSets;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.internal.samples.SampleTake;
import java.util.NavigableSet;
import java.util.function.DoubleConsumer;

/**
 * The stimuli whose epochs are yet to be cut. One whose samples have been forgotten is left out.
 */
final class PendingStimuli {
  private final NavigableSet<Stimulus> stimuli = StimulusSets.empty();
  private double forgotten = Double.NEGATIVE_INFINITY;

  void add(Stimulus stimulus) {
    if (stimulus.onset() >= forgotten) {
      stimuli.add(stimulus);
    }
  }

  /** Infinite if there is none. */
  double nextOnset() {
    return stimuli.isEmpty() ? Double.POSITIVE_INFINITY : stimuli.first().onset();
  }

  Stimulus next() {
    return stimuli.first();
  }

  void remove() {
    stimuli.pollFirst();
  }

  /**
   * Now and then, tells from which onset on samples are needed, given the oldest that is in time.
   */
  void forget(double oldest, DoubleConsumer keepFrom) {
    double from = Math.min(oldest, nextOnset()) - SampleTake.LATE_SECONDS;
    if (Double.isFinite(from) && from > forgotten + 0.5) {
      forgotten = from;
      keepFrom.accept(from);
    }
  }

  void transfer(StateTransfer state) {
    if (state.version() >= 3) {
      StimulusSets.transfer(state, stimuli);
      forgotten = state.real(forgotten);
    }
  }
}
