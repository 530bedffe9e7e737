package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.simd.ChannelKernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the faults of a {@link FaultLog} out of the filters, which would ring or stay NaN, and
 * converts the other values to SI.
 *
 * <p>Ahead of a high-pass, a bad channel holds its recent mean and later resumes from it, so that
 * the filter sees no large step. Without one, it reads zero, and a step is no fault. A fault in
 * more than half of the channels masks them all.
 */
final class ChannelGuard {
  /** Long enough that the first samples of a fault, which pass unnoticed, barely move the mean. */
  private static final double MEAN_SECONDS = 0.25;

  /** The frames of the last {@link #check}, as padded rows. */
  final float[] guarded;

  private final Conditioning conditioning;
  private final boolean strict;
  private final boolean bridges;
  private final float forgetting;
  private final MaskTimeline timeline;
  private final ChannelRows rows;
  private final @Nullable MaskReason[] faults;
  private final float[] offset;
  private final float[] held;
  private final float[] heldBefore;

  /** 1 where the next good value has to be joined to the held one. */
  private final int[] broken;

  private FaultLog log;

  /** The finder that writes the log, where no log of the whole take covers these channels. */
  private @Nullable FaultFinder finder;

  /** The log's entry that {@link #faults} was read from, and how many faults it has. */
  private byte[] codes = {};

  private int bad;

  /** Whether any channel was faulty at the last sample. After a restore, the next sample tells. */
  private boolean isBroken = true;

  ChannelGuard(
      Conditioning conditioning, boolean strict, @Nullable FaultLog shared, MaskTimeline timeline) {
    this.conditioning = conditioning;
    this.strict = strict;
    this.timeline = timeline;
    rows = new ChannelRows(conditioning.layout(), conditioning.picked());
    log = shared != null ? shared : ownFinder().log;
    bridges = conditioning.band().low() > 0;
    forgetting =
        bridges ? (float) Math.min(1, 1 / (MEAN_SECONDS * conditioning.layout().sfreq())) : 0;
    faults = new MaskReason[rows.picked.length];
    offset = new float[rows.toSi.length];
    held = offset.clone();
    heldBefore = offset.clone();
    guarded = rows.values.clone();
    broken = new int[faults.length];
    Arrays.fill(broken, 1);
  }

  private FaultFinder ownFinder() {
    finder = finder != null ? finder : new FaultFinder(conditioning.layout(), rows.picked);
    return finder;
  }

  /** Is shown samples of all the recording's channels before it has to {@link #check} them. */
  void expect(float[] values, int at, int samples, long first) {
    if (finder != null) {
      log.forgetBefore(first);
      finder.push(values, at, samples, first);
    }
  }

  /**
   * Takes some of so many samples, and returns their count: several that have no fault, or else
   * one. So a fault is never reported before the frames ahead of it were handed on, wherever blocks
   * are cut.
   */
  int check(float[] values, int at, int samples, long first) {
    readFaults(log.at(first));
    boolean isCalm = bad == 0 && !isBroken;
    int count =
        rows.gather(
            values, at, isCalm ? (int) Math.min(samples, log.nextChange(first) - first) : 1);
    for (int c = 0; !isCalm && c < faults.length; c++) {
      if (faults[c] == null && broken[c] != 0 && bridges) {
        offset[c] = rows.values[c] * rows.toSi[c] - held[c];
      }
      broken[c] = faults[c] == null ? 0 : 1;
      heldBefore[c] = held[c];
    }
    ChannelKernels.best().level(rows.values, count, rows.toSi, offset, forgetting, held, guarded);
    isBroken = bad > 0;
    if (isBroken) {
      holdAndReport(first);
    }
    return count;
  }

  private void readFaults(byte[] now) {
    if (now != codes) {
      codes = now;
      bad = 0;
      for (int c = 0; c < faults.length; c++) {
        MaskReason fault = FaultLog.reason(codes[rows.picked[c]]);
        boolean counts =
            fault == MaskReason.GAP || (strict && (bridges || fault != MaskReason.OUTLIER));
        faults[c] = counts ? fault : null;
        bad += faults[c] == null ? 0 : 1;
      }
    }
  }

  private void holdAndReport(long sample) {
    long now = conditioning.conditionedIndex(sample);
    boolean most = 2 * bad > faults.length;
    MaskReason leading = MaskReason.OUTLIER;
    for (int c = 0; c < faults.length; c++) {
      MaskReason fault = faults[c];
      if (fault != null) {
        held[c] = heldBefore[c];
        guarded[c] = held[c];
        leading = fault.outranks(leading) ? fault : leading;
        if (!most) {
          timeline.maskChannel(c, since(fault, sample), now, fault);
        }
      }
    }
    if (most) {
      timeline.maskAround(since(leading, sample), now + 1, leading);
    }
  }

  /** A flat stretch is known only once it has lasted. */
  private long since(MaskReason fault, long sample) {
    return conditioning.conditionedIndex(
        fault == MaskReason.FLAT
            ? sample - ChannelWatch.flatRun(conditioning.layout().sfreq())
            : sample);
  }

  /** The stored format has doubles for these. */
  static void transferAsDoubles(StateTransfer state, float[] values, int count) {
    for (int i = 0; i < count; i++) {
      values[i] = (float) state.real(values[i]);
    }
  }

  /** Before format 5, each guard had a finder of its own, which it keeps. */
  void transfer(StateTransfer state) {
    transferAsDoubles(state, offset, faults.length);
    transferAsDoubles(state, held, faults.length);
    state.fill(broken);
    if (state.version() < 5 || state.flag(finder != null)) {
      log = ownFinder().log;
      if (strict || state.version() >= 5) {
        ownFinder().transfer(state);
      }
    }
  }
}
