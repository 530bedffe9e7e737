package io.neurodrip.core.detection;

import io.neurodrip.core.conditioning.Conditioner;
import io.neurodrip.core.conditioning.Conditioning;
import io.neurodrip.core.conditioning.FaultLog;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The work on one run of samples with no long gap in it: conditioning, warm-up, then coding. */
final class Stretch {
  /** The share of a warm-up that must be usable, unless the recording ends first. */
  private static final double ENOUGH = 0.2;

  final long start;
  final MaskTimeline timeline;
  final Conditioner conditioner;

  private final DetectorPlan plan;
  private final Calibration calibration;
  private final Findings findings;
  private @Nullable WarmUp warmUp;
  private @Nullable CodingStage coding;

  /** The conditioned sample that is due next. */
  private long next;

  Stretch(
      DetectorPlan plan,
      Calibration calibration,
      long start,
      @Nullable FaultLog found,
      Findings findings) {
    this.plan = plan;
    this.calibration = calibration;
    this.start = start;
    this.findings = findings;
    Conditioning conditioning = plan.conditioning;
    next = conditioning.conditionedIndex(start);
    List<String> names = conditioning.channels().stream().map(Channel::name).toList();
    timeline =
        new MaskTimeline(
            plan.sfreq,
            conditioning.layout().sfreq(),
            names,
            plan.length,
            plan.warmUp + plan.patch,
            next,
            findings::mask,
            findings::activation);
    conditioner =
        new Conditioner(
            conditioning,
            plan.newFilters(),
            start,
            plan.settings.masks(),
            found,
            timeline,
            null,
            this::take);
  }

  private void take(float[] frame) {
    if (coding == null && calibration.done) {
      coding = new CodingStage(plan, calibration, next, timeline, findings);
    }
    next++;
    if (coding != null) {
      coding.push(frame, 0);
      if (calibration.history.isOutdated()) {
        findings.notice(
            String.format(
                Locale.ROOT,
                "the signal's level has changed for good by %.1f s, and is being measured again",
                (double) next / plan.sfreq));
        coding.finish();
        coding = null;
        calibration.done = false;
        timeline.maskAround(next, next, MaskReason.UNCALIBRATED);
        timeline.settle(next - timeline.hindsight());
      }
      return;
    }
    if (warmUp == null) {
      warmUp = new WarmUp(plan);
    }
    if (warmUp.add(frame)) {
      endWarmUp(warmUp, ENOUGH);
    }
  }

  private void endWarmUp(WarmUp held, double enough) {
    long first = next - held.count;
    warmUp = null;
    held.calibrate(first, enough, timeline, calibration, findings);
    if (calibration.done) {
      coding = new CodingStage(plan, calibration, first, timeline, findings);
      for (int i = 0; i < held.count; i++) {
        coding.push(held.frames, i * plan.channels);
      }
    } else {
      timeline.mask(first, next, MaskReason.UNCALIBRATED);
      timeline.settle(next - timeline.hindsight());
    }
  }

  /**
   * Makes an atom of the waveform at a conditioned sample; returns false if that signal is not at
   * hand.
   */
  boolean teach(long sample, String name) {
    return coding != null && coding.teach(sample, name);
  }

  /** Releases every result; returns the conditioned sample after the last. */
  long finish(boolean gapFollows) {
    conditioner.finish();
    if (gapFollows) {
      timeline.maskAround(next, next, MaskReason.GAP);
    }
    if (warmUp != null) {
      endWarmUp(warmUp, gapFollows ? ENOUGH : 0);
    }
    if (coding != null) {
      coding.finish();
    }
    timeline.finish(next);
    return next;
  }

  void transfer(StateTransfer state) {
    next = state.integer(next);
    timeline.transfer(state);
    conditioner.transfer(state);
    if (state.flag(warmUp != null)) {
      warmUp = warmUp != null ? warmUp : new WarmUp(plan);
      warmUp.transfer(state);
    }
    if (state.flag(coding != null)) {
      long first = state.integer(coding == null ? 0 : coding.start);
      coding =
          coding != null ? coding : new CodingStage(plan, calibration, first, timeline, findings);
      coding.transfer(state);
    }
  }
}
