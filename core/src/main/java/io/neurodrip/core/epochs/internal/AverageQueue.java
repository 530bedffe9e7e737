package io.neurodrip.core.epochs.internal;

import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.epochs.Averager;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.internal.MarkedSpans;
import io.neurodrip.core.recording.internal.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import java.util.NavigableSet;

/**
 * Hands an {@link Averager} its stimuli and new baselines in order of time, as their epochs become
 * complete.
 */
public final class AverageQueue {
  private final Averager averager;
  private final AlertBoard board;
  private final MarkedSpans marked;
  private final NavigableSet<Stimulus> known;
  private final PendingStimuli pending = new PendingStimuli();
  private double newBaseline = Double.POSITIVE_INFINITY;

  /**
   * {@code known} is the caller's set of all recent and coming stimuli, whose artifacts are
   * bridged.
   */
  public AverageQueue(
      Averager averager, AlertBoard board, NavigableSet<Stimulus> known, MarkedSpans marked) {
    this.marked = marked;
    this.averager = averager;
    this.board = board;
    this.known = known;
  }

  /** Takes a block that ends at a time. Its oldest samples do not wait for stimuli without end. */
  public void push(Block block, double received) {
    averager.push(block);
    average(received - averager.patience(), received);
  }

  public void add(Stimulus stimulus) {
    pending.add(stimulus);
  }

  public void retake(double time) {
    newBaseline = time;
  }

  /** Samples and stimuli are {@code complete} up to a time, which is infinite after the last. */
  public void advance(double complete, double received) {
    average(complete - averager.reach(), received);
    pending.forget(complete - averager.reach(), averager::forgetBefore);
    if (complete == Double.POSITIVE_INFINITY) {
      averager.finish();
    }
  }

  /** The board's time is the averages', so that their alerts meet each label's as it then stood. */
  private void average(double until, double received) {
    while (true) {
      double onset = pending.nextOnset();
      board.advance(Math.min(Math.min(onset, newBaseline), Math.min(until, received)));
      if (newBaseline <= Math.min(onset, until) && Double.isFinite(newBaseline)) {
        averager.retake(newBaseline);
        newBaseline = Double.POSITIVE_INFINITY;
      }
      if (onset > Math.min(until, received)) {
        return;
      }
      board.advance(onset);
      if (!marked.overlap(onset - Math.max(0, averager.lead()), onset + averager.reach())) {
        averager.add(
            pending.next(),
            StimulusSets.between(
                    known,
                    onset - Math.max(0, averager.lead()) - 1,
                    onset + Math.max(0, averager.reach()))
                .stream()
                .mapToDouble(Stimulus::onset)
                .toArray());
      }
      pending.remove();
    }
  }

  public void transfer(StateTransfer state) {
    averager.transfer(state);
    pending.transfer(state);
    newBaseline = state.version() >= 3 ? state.real(newBaseline) : newBaseline;
  }
}
