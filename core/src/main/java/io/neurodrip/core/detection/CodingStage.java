package io.neurodrip.core.detection;

import io.neurodrip.core.coding.CodeSink;
import io.neurodrip.core.coding.EventMerger;
import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.masking.OutlierJudge;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Scales, codes, judges and merges an unbroken run of conditioned frames. */
final class CodingStage {
  final long start;

  private final float[] gain;
  private final MaskTimeline timeline;
  private final OnlineCoder coder;
  private final EventMerger merger;
  private final @Nullable OutlierJudge judge;
  private final @Nullable EventMerger early;
  private final int earlyLag;
  private final float[] scaled;
  private long peeked;

  /**
   * What the coder had covered when the merger was last asked, and its answer. Neither is saved.
   */
  private long covered = -1;

  private long merged;

  private long next;

  CodingStage(
      DetectorPlan plan,
      Calibration calibration,
      long start,
      MaskTimeline timeline,
      Findings findings) {
    this.start = start;
    this.timeline = timeline;
    gain = new float[plan.channels];
    for (int c = 0; c < gain.length; c++) {
      gain[c] = (float) calibration.gain[c];
    }
    double reg = calibration.reg;
    double least = plan.settings.threshold() * reg;
    merger = new EventMerger(plan.book, plan.sfreq, plan.delays, least, timeline::propose);
    CodeSink sink =
        (position, atom, value) -> {
          findings.code(position, atom, value);
          merger.accept(position, atom, value);
        };
    coder = new OnlineCoder(plan.book, reg, plan.hop, start, plan.cell, sink);
    judge =
        plan.settings.masks()
            ? new OutlierJudge(
                plan.channels, plan.length, plan.sfreq, reg, start, calibration.history, timeline)
            : null;
    Consumer<Activation> unlessMasked =
        activation -> {
          long sample = Math.round(activation.onset() * plan.sfreq);
          if (!timeline.isMasked(Math.max(sample, timeline.settled()))) {
            findings.provisional(activation);
          }
        };
    early =
        findings.wantsProvisional()
            ? new EventMerger(plan.book, plan.sfreq, plan.delays, least, unlessMasked)
            : null;
    // The coder solves every quarter of an atom or so, so codes are then a quarter old on average.
    earlyLag = Math.max(0, plan.length / 4 - Math.max(0, plan.length / 4 - plan.hop) / 2);
    scaled = new float[plan.channels];
    next = start;
  }

  void push(float[] frames, int at) {
    System.arraycopy(frames, at, scaled, 0, scaled.length);
    for (int c = 0; c < scaled.length; c++) {
      scaled[c] *= gain[c];
    }
    if (judge != null) {
      judge.remember(scaled);
      timeline.silence(scaled, next);
    }
    next++;
    if (coder.push(scaled, 0)) {
      boolean isSolved = coder.covered() != covered;
      covered = coder.covered();
      merged = isSolved ? merger.advance(coder.frozen()) : merged;
      long decided = Math.min(merged, next - timeline.hindsight());
      timeline.settle(judge == null ? decided : Math.min(decided, judge.judge(coder)));
      if (early != null && isSolved) {
        coder.peek(peeked, covered - earlyLag, early);
        peeked = covered - earlyLag;
        early.advance(peeked);
      }
    }
  }

  void finish() {
    coder.finish();
    merger.finish();
    if (judge != null) {
      judge.finish(coder);
    }
  }

  void transfer(StateTransfer state) {
    next = state.integer(next);
    coder.transfer(state);
    merger.transfer(state);
    if (early != null) {
      peeked = state.integer(peeked);
      early.transfer(state);
    }
    if (judge != null) {
      judge.transfer(state);
    }
  }
}
