package io.neurodrip.core.conditioning;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;

/**
 * Recognises EEG inputs that are shorted, as a bedside monitor's are while it tests its electrodes.
 *
 * <p>Such an input still has its amplifier's noise, and perhaps a test tone, but lacks the slow
 * activity that even a suppressed brain has. That is measured as the standard deviation over a
 * second of the signal under about 8 Hz. Only a channel that has once had the size of an EEG is
 * judged, so values in a wrong unit are never all masked.
 */
final class ShortWatch {
  /** Means over pieces of this many to the second are a cheap low-pass. */
  private static final int PIECES = 32;

  private static final int PIECES_PER_LOOK = 8;
  private static final double[] SMOOTHING = {0.125, 0.375, 0.375, 0.125};

  /** Slow activity in volts: that of an EEG, and that which ends a short. */
  private static final double ALIVE = 2e-6;

  private static final double RELEASED = 0.5e-6;

  /** Under the first, an input is shorted at once; under the second, when that lasts. */
  private static final double CERTAIN = 0.12e-6;

  private static final double LIKELY = 0.25e-6;
  private static final int LIKELY_LOOKS = 12;

  /**
   * A switch leaves a step. For so many looks after one, anything under {@link #RELEASED} is a
   * short.
   */
  private static final int LOOKS_AFTER_STEP = 7;

  /** With more fast activity, the slow part has only been filtered away. */
  private static final double MAX_FAST = 3e-6;

  private final int piece;
  private final boolean[] isEeg;

  /** Of the open piece. */
  private final double[] sum;

  private final double[] squares;

  /**
   * Per channel: a ring of the pieces' means, and the variance within the pieces since the last
   * look.
   */
  private final double[][] means;

  private final double[] fast;

  /** Per channel, as numbers so that they can be saved. The last two count looks. */
  private final int[] hasLived;

  private final int[] shorted;
  private final int[] low;
  private final int[] afterStep;
  private int filled;
  private long pieces;

  ShortWatch(List<Channel> channels, double sfreq) {
    int count = channels.size();
    piece = (int) Math.max(1, Math.round(sfreq / PIECES));
    isEeg = new boolean[count];
    for (int c = 0; c < count; c++) {
      isEeg[c] =
          piece > 1
              && channels.get(c).type() == ChannelType.EEG
              && Unit.parse(channels.get(c).unit()).base().matches("V?");
    }
    sum = new double[count];
    squares = new double[count];
    means = new double[count][PIECES + SMOOTHING.length - 1];
    fast = new double[count];
    hasLived = new int[count];
    shorted = new int[count];
    low = new int[count];
    afterStep = new int[count];
  }

  boolean isShorted(int channel) {
    return shorted[channel] != 0;
  }

  /** A channel has jumped or clipped. */
  void stepped(int channel) {
    afterStep[channel] = LOOKS_AFTER_STEP;
  }

  /**
   * Takes a sample of every channel in volts, and returns whether the verdicts may have changed.
   */
  boolean add(double[] volts) {
    for (int c = 0; c < sum.length; c++) {
      sum[c] += volts[c];
      squares[c] += volts[c] * volts[c];
    }
    if (++filled < piece) {
      return false;
    }
    filled = 0;
    int at = (int) (pieces++ % means[0].length);
    for (int c = 0; c < sum.length; c++) {
      double mean = sum[c] / piece;
      means[c][at] = mean;
      fast[c] += (squares[c] / piece - mean * mean) / PIECES_PER_LOOK;
      sum[c] = 0;
      squares[c] = 0;
    }
    if (pieces % PIECES_PER_LOOK != 0) {
      return false;
    }
    for (int c = 0; c < sum.length; c++) {
      if (isEeg[c] && pieces >= means[c].length) {
        look(c, slow(means[c]), Math.sqrt(Math.max(0, fast[c])));
      }
      fast[c] = 0;
    }
    return true;
  }

  private void look(int c, double slowVolts, double fastVolts) {
    hasLived[c] |= slowVolts > ALIVE ? 1 : 0;
    // An amplifier's noise is white, while what is left of a brain's activity is mostly slow.
    low[c] = slowVolts < Math.min(LIKELY, fastVolts) ? Math.min(LIKELY_LOOKS, low[c] + 1) : 0;
    boolean holds = shorted[c] != 0 || afterStep[c] > 0 || low[c] == LIKELY_LOOKS;
    shorted[c] =
        hasLived[c] != 0 && fastVolts < MAX_FAST && slowVolts < (holds ? RELEASED : CERTAIN)
            ? 1
            : 0;
    afterStep[c] = Math.max(0, afterStep[c] - 1);
  }

  private double slow(double[] ring) {
    int oldest = (int) (pieces % ring.length);
    double total = 0;
    double energy = 0;
    for (int i = 0; i < PIECES; i++) {
      double smooth = -ring[oldest];
      for (int tap = 0; tap < SMOOTHING.length; tap++) {
        int at = oldest + i + tap;
        smooth += SMOOTHING[tap] * ring[at < ring.length ? at : at - ring.length];
      }
      total += smooth;
      energy += smooth * smooth;
    }
    return Math.sqrt(Math.max(0, energy - total * total / PIECES) / PIECES);
  }

  void transfer(StateTransfer state) {
    List.of(sum, squares, fast).forEach(state::fill);
    Arrays.stream(means).forEach(state::fill);
    List.of(hasLived, shorted, low, afterStep).forEach(state::fill);
    filled = state.integer(filled);
    pieces = state.integer(pieces);
  }
}
