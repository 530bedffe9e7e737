package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.simd.internal.ChannelKernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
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

  private static final int MAX_ROWS = 32;

  private final int[] picked;
  private final int sourceChannels;
  private final boolean isContiguous;
  private final float forgetting;
  private final float[] toSi;
  private final Conditioning conditioning;
  private final boolean bridges;
  private final MaskTimeline timeline;
  private final @Nullable ChannelWatch watch;
  private final @Nullable ShortWatch shorts;
  private final @Nullable MaskReason[] faults;
  private final float[] offset;
  private final float[] held;

  /** The samples at hand as padded rows, as they came. */
  private final float[] raw;

  /** The frames of the last {@link #check}, as padded rows. */
  final float[] guarded;

  /** Of a single sample: its values, which need a closer look, and the means before it. */
  private final float[] single;

  private final float[] odd;
  private final float[] heldBefore;

  /** 1 where the next good value has to be joined to the held one. */
  private final int[] broken;

  /** Whether any is. After a restore, the first sample tells. */
  private boolean isBroken = true;

  ChannelGuard(Conditioning conditioning, boolean strict, MaskTimeline timeline) {
    this.conditioning = conditioning;
    this.timeline = timeline;
    picked = conditioning.picked();
    sourceChannels = conditioning.layout().channels().size();
    isContiguous =
        picked.length > 0
            && IntStream.range(0, picked.length).allMatch(c -> picked[c] == picked[0] + c);
    int width = Kernels.padded(picked.length);
    toSi = new float[width];
    List<Channel> channels = conditioning.channels();
    for (int c = 0; c < picked.length; c++) {
      toSi[c] = (float) Unit.parse(channels.get(c).unit()).factor();
    }
    bridges = conditioning.band().low() > 0;
    forgetting =
        bridges ? (float) Math.min(1, 1 / (MEAN_SECONDS * conditioning.layout().sfreq())) : 0;
    watch = strict ? new ChannelWatch(picked.length, conditioning.layout().sfreq(), bridges) : null;
    shorts =
        strict && channels.stream().anyMatch(channel -> channel.type() == ChannelType.EEG)
            ? new ShortWatch(channels, toSi, conditioning.layout().sfreq())
            : null;
    faults = new MaskReason[picked.length];
    offset = new float[width];
    held = new float[width];
    heldBefore = new float[width];
    raw = new float[MAX_ROWS * width];
    guarded = new float[raw.length];
    single = new float[width];
    odd = new float[width];
    Arrays.fill(odd, 1);
    broken = new int[picked.length];
    Arrays.fill(broken, 1);
  }

  /**
   * Takes some of so many samples of all the recording's channels, and returns their count: several
   * that have no fault, or else one. So a fault is never reported before the frames ahead of it
   * were handed on, wherever blocks are cut.
   */
  int check(float[] values, int at, int samples, long first) {
    int rows =
        Math.min(Math.min(samples, MAX_ROWS), shorts == null ? MAX_ROWS : shorts.untilLook());
    if (watch != null && !isBroken && rows > 1) {
      gatherRows(values, at, rows);
      int calm = watch.takeCalm(raw, rows, ABSURD);
      if (calm > 0) {
        if (shorts != null) {
          var unused = shorts.add(raw, calm);
        }
        ChannelKernels.best().level(raw, calm, toSi, offset, forgetting, held, guarded);
        watch.endSamples(calm);
        return calm;
      }
    }
    gather(values, at, single, 0);
    checkSingle(first);
    return 1;
  }

  private void gatherRows(float[] values, int at, int rows) {
    if (isContiguous && sourceChannels == single.length && sourceChannels == picked.length) {
      System.arraycopy(values, at, raw, 0, rows * sourceChannels);
      return;
    }
    for (int row = 0; row < rows; row++) {
      gather(values, at + row * sourceChannels, raw, row * single.length);
    }
  }

  private void gather(float[] values, int from, float[] out, int to) {
    if (isContiguous) {
      System.arraycopy(values, from + picked[0], out, to, picked.length);
      return;
    }
    for (int c = 0; c < picked.length; c++) {
      out[to + c] = values[from + picked[c]];
    }
  }

  private void checkSingle(long sample) {
    if (watch != null) {
      watch.screen(single, odd);
    }
    if (shorts != null && shorts.add(single, 1)) {
      for (int c = 0; c < picked.length; c++) {
        broken[c] |= shorts.isShorted(c) ? 1 : 0;
      }
    }
    int bad = 0;
    for (int c = 0; c < picked.length; c++) {
      if (odd[c] > 0 || broken[c] != 0) {
        bad = examine(c, single[c], bad);
      }
    }
    isBroken = bad > 0;
    System.arraycopy(held, 0, heldBefore, 0, isBroken ? picked.length : 0);
    ChannelKernels.best().level(single, 1, toSi, offset, forgetting, held, guarded);
    for (int c = 0; isBroken && c < picked.length; c++) {
      if (broken[c] != 0) {
        held[c] = heldBefore[c];
        guarded[c] = held[c];
      }
    }
    if (watch != null) {
      watch.endSamples(1);
    }
    if (isBroken) {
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
      offset[c] = broken[c] != 0 && bridges ? value * toSi[c] - held[c] : offset[c];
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

  /** The stored format has doubles for these. */
  static void transferAsDoubles(StateTransfer state, float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = (float) state.real(values[i]);
    }
  }

  void transfer(StateTransfer state) {
    transferAsDoubles(state, offset, picked.length);
    transferAsDoubles(state, held, picked.length);
    state.fill(broken);
    if (watch != null) {
      watch.transfer(state);
    }
    if (shorts != null && state.version() >= 3) {
      shorts.transfer(state);
    }
  }
}
