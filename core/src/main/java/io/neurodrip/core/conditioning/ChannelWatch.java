package io.neurodrip.core.conditioning;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.masking.MaskTimeline;
import io.neurodrip.core.simd.ChannelKernels;
import io.neurodrip.core.simd.Jumps;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.simd.Screen;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Recognises flat, clipped and stepping channels from each one's own recent values, in any unit.
 */
final class ChannelWatch {
  private static final double CLIP_SECONDS = 0.015;

  /** A jump this many times a channel's usual largest is no physiology. */
  private static final float STEP_FACTOR = 30;

  /**
   * Once a channel has stepped, or an eighth of them have, this is enough to count as more of it.
   */
  private static final float AFTERSHOCK_FACTOR = 5;

  private static final double STEP_HOLD_SECONDS = 0.1;

  /** Long enough to hold a heartbeat, so that a QRS complex is always a usual jump. */
  private static final double PERIOD_SECONDS = 2;

  /** How far one period can move the usual jump, which so follows the median over periods. */
  private static final float DRIFT = 1.25f;

  /** At first the calmest period counts, as the very first may hold an artifact. */
  private static final int OPENING_PERIODS = 4;

  /**
   * A held channel whose largest jump stays within this ratio, over so many holds in a row, has
   * picked up a steady tone such as mains hum. No artifact is that even.
   */
  private static final float TONE_RATIO = 1.15f;

  private static final int TONE_HOLDS = 8;

  private final int flatRun;

  private final int clipRun;
  private final int stepHold;
  private final int period;

  private final float[] previous;
  private final float[] run;
  private final int[] hold;
  private final float[] lastJump;
  private final float[] approach;
  private final float[] quantum;
  private final float[] largestJump;
  private final float[] usualJump;

  /** Up to this, a jump changes nothing else. It is only a shortcut, so it is not saved. */
  private final float[] ordinaryJump;

  /** Extremes in this period and the one before, and in this one alone. */
  private final float[] high;

  private final float[] low;
  private final float[] periodHigh;
  private final float[] periodLow;
  private final Screen screen;
  private final Jumps jumps;

  /** A jump over this is a step, while no channel is held. */
  private final float[] stepJump;

  private final float[] calmRows;

  /** While a channel is held: its largest jump in this hold and in the first even one. */
  private final float[] heldJump;

  private final float[] toneJump;

  /** The samples for which its jumps have been even. */
  private final int[] even;

  private int intoPeriod;
  private int periods;

  /** The channels that are held after a step. */
  private int holding;

  ChannelWatch(int count, double sfreq) {
    int channels = Kernels.padded(count);

    flatRun = flatRun(sfreq);
    clipRun = (int) Math.max(3, CLIP_SECONDS * sfreq);
    stepHold = (int) Math.ceil(STEP_HOLD_SECONDS * sfreq);
    period = (int) Math.ceil(PERIOD_SECONDS * sfreq);
    run = new float[channels];
    hold = new int[count];
    previous = filled(channels, Float.NaN);
    lastJump = new float[channels];
    approach = new float[channels];
    quantum = filled(channels, Float.POSITIVE_INFINITY);
    largestJump = new float[channels];
    ordinaryJump = new float[channels];
    usualJump = filled(channels, Float.POSITIVE_INFINITY);
    high = filled(channels, Float.NEGATIVE_INFINITY);
    low = filled(channels, Float.POSITIVE_INFINITY);
    periodHigh = high.clone();
    periodLow = low.clone();
    screen = new Screen(previous, lastJump, approach, quantum, ordinaryJump, periodLow, periodHigh);
    jumps =
        new Jumps(previous, run, lastJump, approach, quantum, largestJump, periodLow, periodHigh);
    stepJump = filled(channels, Float.POSITIVE_INFINITY);
    calmRows = new float[channels];
    heldJump = new float[count];
    toneJump = new float[count];
    even = new int[count];
  }

  /** The equal values in a row that make a channel flat. */
  static int flatRun(double sfreq) {
    return (int) Math.max(1, Math.floor(MaskTimeline.HINDSIGHT_SECONDS * sfreq));
  }

  /**
   * While no channel is faulty: takes the padded rows before the first that may hold a fault,
   * within the period, and returns their count.
   */
  int takeCalm(float[] samples, int rows, float mostValue) {
    int calm = Math.min(rows, period - intoPeriod);
    ChannelKernels.best()
        .countCalm(samples, calm, jumps, mostValue, stepJump, Math.min(clipRun, flatRun), calmRows);
    for (int c = 0; c < hold.length; c++) {
      calm = Math.min(calm, (int) calmRows[c]);
    }
    if (calm > 0) {
      ChannelKernels.best().follow(samples, calm, jumps);
      for (int c = 0; c < hold.length; c++) {
        ordinaryJump[c] = run[c] > 0 ? 0 : ordinaryJump[c];
      }
    }
    return calm;
  }

  /**
   * Takes those of a padded sample's values that teach nothing and are no fault, as nearly all are,
   * and marks the rest in {@code odd}.
   */
  void screen(float[] values, float[] odd) {
    Kernels.best().screen(values, screen, odd);
  }

  /** What is wrong with any other value, if anything. A missing one is NaN. */
  @Nullable MaskReason judge(int c, float value) {
    MaskReason reason = examine(c, value);
    ordinaryJump[c] =
        reason != null || run[c] > 0 || Float.isNaN(value)
            ? 0
            : Math.min(largestJump[c], AFTERSHOCK_FACTOR * usualJump[c]);
    return reason;
  }

  private @Nullable MaskReason examine(int c, float value) {
    float jump = jumps.follow(c, value);
    if (jump == 0) {
      if (run[c] >= clipRun && isAtRail(c, value)) {
        even[c] = 0;
        return MaskReason.SATURATED;
      }
      if (run[c] >= flatRun) {
        return MaskReason.FLAT;
      }
    } else {
      boolean shaken = hold[c] > 0 || (holding > 1 && 8 * holding >= hold.length);
      if (jump > (shaken ? AFTERSHOCK_FACTOR : STEP_FACTOR) * usualJump[c]) {
        holding += hold[c] == 0 ? 1 : 0;
        hold[c] = stepHold;
      }
    }
    if (hold[c] == 0) {
      even[c] = 0;
      return null;
    }
    listenForTone(c, jump);
    holding -= --hold[c] == 0 ? 1 : 0;
    return MaskReason.OUTLIER;
  }

  /** Makes a steady tone's jump the usual one, as the filters take such a tone out. */
  private void listenForTone(int c, float jump) {
    heldJump[c] = even[c] % stepHold == 0 || jump > heldJump[c] ? jump : heldJump[c];
    if (++even[c] % stepHold != 0) {
      return;
    }
    if (even[c] == stepHold
        || !(heldJump[c] < TONE_RATIO * toneJump[c] && toneJump[c] < TONE_RATIO * heldJump[c])) {
      toneJump[c] = heldJump[c];
      even[c] = stepHold;
    } else if (even[c] >= TONE_HOLDS * stepHold) {
      usualJump[c] = toneJump[c];
      stepJump[c] = STEP_FACTOR * usualJump[c];
    }
  }

  /** A rail is an extreme that was hit at speed; a rounded peak creeps up a quantum at a time. */
  private boolean isAtRail(int c, float value) {
    boolean extreme =
        (value >= high[c] && value >= periodHigh[c]) || (value <= low[c] && value <= periodLow[c]);
    return extreme && value != 0 && Math.max(lastJump[c], approach[c]) > 4.5f * quantum[c];
  }

  /** Called once every channel of so many samples has been judged. */
  void endSamples(int count) {
    intoPeriod += count;
    if (intoPeriod < period) {
      return;
    }
    intoPeriod = 0;
    for (int c = 0; c < previous.length; c++) {
      float usual = usualJump[c];
      if (largestJump[c] > 0) {
        usualJump[c] =
            periods < OPENING_PERIODS || Float.isInfinite(usual)
                ? Math.min(usual, largestJump[c])
                : Math.max(usual / DRIFT, Math.min(usual * DRIFT, largestJump[c]));
      }
      largestJump[c] = 0;
      ordinaryJump[c] = 0;
      high[c] = periodHigh[c];
      low[c] = periodLow[c];
      periodHigh[c] = Float.NEGATIVE_INFINITY;
      periodLow[c] = Float.POSITIVE_INFINITY;
    }
    periods = Math.min(OPENING_PERIODS, periods + 1);
    setSteps();
  }

  private void setSteps() {
    for (int c = 0; c < stepJump.length; c++) {
      stepJump[c] = STEP_FACTOR * usualJump[c];
    }
  }

  void transfer(StateTransfer state) {
    List.of(previous, lastJump, approach, quantum, largestJump, usualJump).forEach(state::fill);
    List.of(high, low, periodHigh, periodLow).forEach(state::fill);
    for (int c = 0; c < hold.length; c++) {
      run[c] = state.integer((int) run[c]);
    }
    state.fill(hold);
    intoPeriod = state.integer(intoPeriod);
    holding = state.integer(holding);
    periods = state.integer(periods);
    if (state.version() >= 5) {
      state.fill(heldJump);
      state.fill(toneJump);
      state.fill(even);
    }
    setSteps();
  }

  private static float[] filled(int length, float value) {
    float[] values = new float[length];
    Arrays.fill(values, value);
    return values;
  }
}
