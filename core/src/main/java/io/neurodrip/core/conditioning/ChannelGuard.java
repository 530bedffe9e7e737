package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Unit;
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
  private final @Nullable MaskReason[] faults;
  private final double[] offset;
  private final double[] held;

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
    faults = new MaskReason[picked.length];
    offset = new double[picked.length];
    held = new double[picked.length];
    broken = new int[picked.length];
    Arrays.fill(broken, 1);
  }

  void check(float[] values, int at, long sample, float[] out) {
    int bad = 0;
    for (int c = 0; c < picked.length; c++) {
      float value = values[at + picked[c]];
      boolean missing = !(Math.abs(value) < ABSURD);
      MaskReason seen = watch == null ? null : watch.judge(c, missing ? Float.NaN : value);
      if (missing || seen != null) {
        if (bad++ == 0) {
          Arrays.fill(faults, null);
        }
        faults[c] = missing ? MaskReason.GAP : seen;
        broken[c] = 1;
        out[c] = (float) held[c];
      } else if (bridges) {
        if (broken[c] != 0) {
          broken[c] = 0;
          offset[c] = value * toSi[c] - held[c];
        }
        double joined = value * toSi[c] - offset[c];
        held[c] += forgetting * (joined - held[c]);
        out[c] = (float) joined;
      } else {
        out[c] = (float) (value * toSi[c]);
      }
    }
    if (watch != null) {
      watch.endSample();
    }
    if (bad > 0) {
      report(sample, 2 * bad > picked.length);
    }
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
  }
}
