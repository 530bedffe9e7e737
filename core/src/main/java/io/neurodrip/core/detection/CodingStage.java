package io.neurodrip.core.detection;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.events.Lines;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.masking.OutlierJudge;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.state.StateTransfer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Scales, codes and judges an unbroken run of conditioned frames, and finds its activations. */
final class CodingStage {
  final long start;

  private final DetectorPlan plan;
  private final Calibration calibration;
  private final double reg;
  private final float[] gain;
  private final MaskTimeline timeline;
  private final Occurrences occurrences;
  private final @Nullable OutlierJudge judge;
  private final float[] scaled;
  private OnlineCoder coder;

  /** The sample at which the coder began, and its number of atoms. */
  private long coderStart;

  private int atoms;
  private long next;

  CodingStage(
      DetectorPlan plan,
      Calibration calibration,
      long start,
      MaskTimeline timeline,
      Findings findings) {
    this.plan = plan;
    this.calibration = calibration;
    this.start = start;
    this.timeline = timeline;
    gain = Lines.of(plan.channels, c -> calibration.gain[c]);
    reg = calibration.reg;
    Consumer<Activation> unlessMasked =
        activation -> {
          long sample = Math.round(activation.onset() * plan.sfreq);
          if (!timeline.isMasked(Math.max(sample, timeline.settled()))) {
            findings.provisional(activation);
          }
        };
    Consumer<Activation> provisional = findings.wantsProvisional() ? unlessMasked : null;
    occurrences =
        calibration.growing == null
            ? new MergedCodes(plan, reg, timeline, findings, provisional)
            : new Standouts(plan, calibration.growing, start, timeline, findings, provisional);
    coder = newCoder(start);
    judge =
        plan.settings.masks()
            ? new OutlierJudge(
                plan.channels, plan.length, plan.sfreq, reg, start, calibration.history, timeline)
            : null;
    scaled = new float[plan.channels];
    next = start;
  }

  private OnlineCoder newCoder(long from) {
    Codebook book = calibration.growing == null ? plan.book : calibration.growing.book;
    coderStart = from;
    atoms = book.atoms().count();
    return new OnlineCoder(book, reg, plan.hop, from, plan.cell, occurrences);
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
    occurrences.push(scaled);
    if (coder.push(scaled, 0)) {
      long decided = Math.min(occurrences.advance(coder), next - timeline.hindsight());
      timeline.settle(judge == null ? decided : Math.min(decided, judge.judge(coder)));
      occurrences.peek(coder);
    }
    followDictionary();
  }

  /** Makes an atom of the waveform at a sample; returns false if that signal is not at hand. */
  boolean teach(long sample, String name) {
    boolean isTaught = occurrences.teach(sample, name);
    followDictionary();
    return isTaught;
  }

  /** If the dictionary has grown, a coder of all its atoms takes over. */
  private void followDictionary() {
    float[] past = occurrences.handOver(coder, atoms);
    if (past != null) {
      coder = newCoder(next - past.length / plan.channels);
      for (int at = 0; at < past.length; at += plan.channels) {
        coder.push(past, at);
      }
    }
  }

  void finish() {
    coder.finish();
    occurrences.finish();
    if (judge != null) {
      judge.finish(coder);
    }
  }

  void transfer(StateTransfer state) {
    next = state.integer(next);
    long from = state.version() < 6 ? start : state.integer(coderStart);
    coder = from == coderStart ? coder : newCoder(from);
    coder.transfer(state);
    occurrences.transfer(state);
    if (judge != null) {
      judge.transfer(state);
    }
  }
}
