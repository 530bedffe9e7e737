package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps bad values out of the filters, which would ring or stay NaN, and converts the rest to SI.
 *
 * <p>Ahead of a high-pass, a bad channel holds its recent mean and later resumes from it, so that
 * the filter sees no large step. Without one, it reads zero. A fault in more than half of the
 * channels masks them all.
 */
final class ChannelGuard {
  /** No measurement is this large, and its square would not fit a float. */
  private static final float ABSURD = 0x1p50f;

  /** Long enough that the first samples of a fault, which pass unnoticed, barely move the mean. */
  private static final double MEAN_SECONDS = 0.25;

  private final int[] picked;
  private final double forgetting;
  private final double[] toSi;
  private final Conditioning conditioning;
  private final boolean bridges;
  private final MaskTimeline timeline;
  private final @Nullable ChannelWatch watch;
  private final @Nullable ShortWatch shorts;
  private final @Nullable MaskReason[] faults;
  private final double[] offset;
  private final double[] held;

  /** The sample at hand, in SI units. */
  private final double[] good;

  /** The same as it came, and which of its values need a closer look. */
  private final float[] raw;

  private final float[] odd;

  /** 1 where the next good value has to be joined to the held one. */
  private final int[] broken;

  ChannelGuard(Conditioning conditioning, boolean strict, MaskTimeline timeline) {
    this.conditioning = conditioning;
    this.timeline = timeline;
    picked = conditioning.picked();
    toSi =
        conditioning.channels().stream()
            .mapToDouble(channel -> Unit.parse(channel.unit()).factor())
            .toArray();
    bridges = conditioning.band().low() > 0;
    forgetting = Math.min(1, 1 / (MEAN_SECONDS * conditioning.layout().sfreq()));
    watch = strict ? new ChannelWatch(picked.length, conditioning.layout().sfreq(), bridges) : null;
    shorts =
        strict
                && conditioning.channels().stream()
                    .anyMatch(channel -> channel.type() == ChannelType.EEG)
            ? new ShortWatch(conditioning.channels(), conditioning.layout().sfreq())
            : null;
    faults = new MaskReason[picked.length];
    offset = new double[picked.length];
    held = new double[picked.length];
    good = new double[picked.length];
    raw = new float[Kernels.padded(picked.length)];
    odd = new float[raw.length];
    Arrays.fill(odd, 1);
    broken = new int[picked.length];
    Arrays.fill(broken, 1);
  }

  void check(float[] values, int at, long sample, float[] out) {
    int bad = 0;
    for (int c = 0; c < picked.length; c++) {
      raw[c] = values[at + picked[c]];
      good[c] = raw[c] * toSi[c];
    }
    if (watch != null) {
      watch.screen(raw, odd);
    }
    if (shorts != null && shorts.add(good)) {
      for (int c = 0; c < picked.length; c++) {
        broken[c] |= shorts.isShorted(c) ? 1 : 0;
      }
    }
    for (int c = 0; c < picked.length; c++) {
      if (odd[c] > 0 || broken[c] != 0) {
        bad = examine(c, raw[c], bad);
      }
    }
    if (bridges) {
      for (int c = 0; c < good.length; c++) {
        good[c] -= offset[c];
      }
    }
    for (int c = 0; bad > 0 && c < good.length; c++) {
      good[c] = broken[c] != 0 ? held[c] : good[c];
    }
    for (int c = 0; bridges && c < good.length; c++) {
      held[c] += forgetting * (good[c] - held[c]);
    }
    for (int c = 0; c < good.length; c++) {
      out[c] = (float) good[c];
    }
    if (watch != null) {
      watch.endSample();
    }
    if (bad > 0) {
      report(sample, 2 * bad > picked.length);
    }
  }

  /** Returns the count of this sample's faulty channels so far. */
  private int examine(int c, float value, int bad) {
    boolean missing = !(Math.abs(value) < ABSURD);
    MaskReason seen =
        watch == null || odd[c] <= 0 ? null : watch.judge(c, missing ? Float.NaN : value);
    if (shorts != null && seen != null && seen != MaskReason.FLAT) {
      shorts.stepped(c);
    }
    seen =
        seen != MaskReason.SATURATED && shorts != null && shorts.isShorted(c)
            ? MaskReason.FLAT
            : seen;
    if (!missing && seen == null) {
      offset[c] = broken[c] != 0 && bridges ? good[c] - held[c] : offset[c];
      broken[c] = 0;
      return bad;
    }
    if (bad == 0) {
      Arrays.fill(faults, null);
    }
    faults[c] = missing ? MaskReason.GAP : seen;
    broken[c] = 1;
    return bad + 1;
  }

  private void report(long sample, boolean most) {
    long now = conditioning.conditionedIndex(sample);
    MaskReason leading = MaskReason.OUTLIER;
    for (int c = 0; c < faults.length; c++) {
      MaskReason fault = faults[c];
      if (fault != null && !most) {
        timeline.maskChannel(c, since(fault, sample), now, fault);
      } else if (fault != null && fault.outranks(leading)) {
        leading = fault;
      }
    }
    if (most) {
      timeline.maskAround(since(leading, sample), now + 1, leading);
    }
  }

  /** A flat stretch is known only once it has lasted. */
  private long since(MaskReason fault, long sample) {
    return conditioning.conditionedIndex(
        fault == MaskReason.FLAT && watch != null ? sample - watch.flatRun : sample);
  }

  void transfer(StateTransfer state) {
    state.fill(offset);
    state.fill(held);
    state.fill(broken);
    if (watch != null) {
      watch.transfer(state);
    }
    if (shorts != null && state.version() >= 3) {
      shorts.transfer(state);
    }
  }
}
