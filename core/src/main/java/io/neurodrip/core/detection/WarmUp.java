package io.neurodrip.core.detection;

import io.neurodrip.core.conditioning.CommonMode;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Locale;
import java.util.stream.IntStream;

/** Holds a recording's first seconds, and sets from them what the dictionary leaves out. */
final class WarmUp {
  /**
   * A signal this many times larger or smaller than the dictionary's is in another unit, or has
   * another gain.
   */
  private static final double IMPLAUSIBLE = 5;

  final float[] frames;
  int count;

  private final DetectorPlan plan;

  WarmUp(DetectorPlan plan) {
    this.plan = plan;
    frames = new float[plan.warmUp * plan.channels];
  }

  /** Takes a frame; returns whether that was the last one needed. */
  boolean add(float[] frame) {
    System.arraycopy(frame, 0, frames, count++ * plan.channels, plan.channels);
    return count == plan.warmUp;
  }

  /**
   * Calibrates if a share of the warm-up's patches are usable, and at least one.
   *
   * @param first the conditioned sample that the frames start at
   */
  void calibrate(
      long first, double share, MaskTimeline timeline, Calibration calibration, Findings findings) {
    int patch = Math.min(plan.patch, count);
    if (count < plan.length) {
      return;
    }
    int[] starts =
        IntStream.iterate(0, at -> at + patch <= count, at -> at + plan.cell)
            .filter(at -> !timeline.isFaulty(first + at, first + at + patch))
            .toArray();
    SignalLevels levels = new SignalLevels(frames, plan.channels, starts, patch);
    if (levels.patches() < Math.max(1, share * plan.warmUp / plan.cell)) {
      return;
    }
    double[] scale =
        plan.scale.length > 0 ? plan.scale : levels.scale(plan.conditioning.channels());

    double[] powers = levels.powers(scale);
    calibration.history.seed(powers);
    calibration.set(scale, plan.reg != null ? plan.reg : levels.reg(plan.book, scale));
    if (!plan.settings.raw()) {
      int channels = plan.channels;
      Atoms atoms = plan.dictionary.atoms();
      int[] peaks = IntStream.range(0, atoms.count()).map(atoms::peak).toArray();
      CommonMode.clash(
              "dictionary",
              CommonMode.of(
                  i ->
                      atoms.value(i / channels, i % channels, peaks[i / channels])
                          * (plan.scale.length > 0 ? scale[i % channels] : 1),
                  peaks.length,
                  channels),
              CommonMode.of(i -> frames[i], count, channels),
              plan.conditioning.channels())
          .ifPresent(findings::notice);
    }
    double size = Math.sqrt(Quantiles.median(powers));
    if (plan.scale.length > 0
        && !plan.settings.raw()
        && (size > IMPLAUSIBLE || size < 1 / IMPLAUSIBLE)) {
      findings.notice(
          String.format(
              Locale.ROOT,
              "the signal is %.2g times the size that the dictionary expects; check the channels' units and gain",
              size));
    }
  }

  void transfer(StateTransfer state) {
    count = state.integer(count);
    state.fill(frames, count * plan.channels);
  }
}
