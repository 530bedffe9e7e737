package io.neurodrip.core.detection;

import io.neurodrip.core.coding.EventMerger;
import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The activations of a dictionary that is not whitened: its codes, merged. */
final class MergedCodes implements Occurrences {
  private final Findings findings;
  private final EventMerger merger;
  private final @Nullable EventMerger early;
  private final int earlyLag;
  private long peeked;

  /**
   * What the coder had covered when the merger was last asked, and its answer. Neither is saved.
   */
  private long covered = -1;

  private long merged;

  MergedCodes(
      DetectorPlan plan,
      double reg,
      MaskTimeline timeline,
      Findings findings,
      @Nullable Consumer<Activation> provisional) {
    this.findings = findings;
    double least = plan.settings.threshold() * reg;
    merger = new EventMerger(plan.book, plan.sfreq, plan.delays, least, timeline::propose);
    early =
        provisional == null
            ? null
            : new EventMerger(plan.book, plan.sfreq, plan.delays, least, provisional);
    // The coder solves every quarter of an atom or so, so codes are then a quarter old on average.
    earlyLag = Math.max(0, plan.length / 4 - Math.max(0, plan.length / 4 - plan.hop) / 2);
  }

  @Override
  public void accept(long position, int atom, float value) {
    findings.code(position, atom, value);
    merger.accept(position, atom, value);
  }

  @Override
  public long advance(OnlineCoder coder) {
    merged = coder.covered() != covered ? merger.advance(coder.frozen()) : merged;
    return merged;
  }

  @Override
  public void peek(OnlineCoder coder) {
    if (early != null && coder.covered() != covered) {
      coder.peek(peeked, coder.covered() - earlyLag, early);
      peeked = coder.covered() - earlyLag;
      early.advance(peeked);
    }
    covered = coder.covered();
  }

  @Override
  public void finish() {
    merger.finish();
  }

  @Override
  public void transfer(StateTransfer state) {
    merger.transfer(state);
    if (early != null) {
      peeked = state.integer(peeked);
      early.transfer(state);
    }
  }
}
