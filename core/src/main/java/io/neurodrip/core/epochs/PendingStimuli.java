package io.neurodrip.core.epochs;

import static java.util.Objects.requireNonNull;

import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.NavigableSet;
import java.util.function.DoubleConsumer;
import org.apiguardian.api.API;

/**
 * An analysis's place among a take's stimuli: those whose trials it has yet to cut. One whose
 * samples have been forgotten is left out.
 */
@API(status = API.Status.INTERNAL)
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

  public Stimulus remove() {
    return requireNonNull(stimuli.pollFirst());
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

  /** For an analysis that never calls {@link #forget}. */
  public void transferStimuli(StateTransfer state) {
    StimulusSets.transfer(state, stimuli);
  }

  public void transfer(StateTransfer state) {
    if (state.version() >= 3) {
      StimulusSets.transfer(state, stimuli);
      forgotten = state.real(forgotten);
    }
  }
}
