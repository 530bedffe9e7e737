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
 * second of the signal under about 8 Hz. Only a channel that has mostly had the slow activity of an
 * EEG is judged, so values in a wrong unit, or behind a high-pass, are never all masked.
 */
final class ShortWatch {
  /**
   * Three poles here, and then means over {@link #PIECES} to the second, stop even a huge mains
   * hum.
   */
  private static final double CORNER_HZ = 12;

  private static final int PIECES = 32;

  private static final int PIECES_PER_LOOK = 8;
  private static final double[] SMOOTHING = {0.125, 0.375, 0.375, 0.125};

  /** Slow activity in volts: that of an EEG, and that which ends a short. */
  private static final double ALIVE = 1e-6;

  private static final double RELEASED = 0.4e-6;

  /** Under the first, an input is shorted at once; under the second, when that lasts. */
  private static final double CERTAIN = 0.1e-6;

  private static final double LIKELY = 0.2e-6;
  private static final int LIKELY_LOOKS = 12;

  /**
   * A switch leaves a step. For so many looks after one, anything under {@link #RELEASED} is a
   * short.
   */
  private static final int LOOKS_AFTER_STEP = 7;

  /**
   * An amplifier's noise is white. Slow activity of this many times the fast is what is left of a
   * brain's.
   */
  private static final double BRAIN_LIKE = 1.5;

  /**
   * A channel is judged while its looks with an EEG outnumber the others by the first; the second
   * bounds that count.
   */
  private static final int MIN_LIVELY = 20;

  private static final int MAX_LIVELY = 120;

  private final int piece;
  private final boolean[] isEeg;
  private final double gain;
  private final double[][] poles;

  /** Of the open piece. */
  private final double[] sum;

  /**
   * Per channel: a ring of the pieces' means, and the energy over the corner since the last look.
   */
  private final double[][] means;

  private final double[] fast;

  /** Per channel, as numbers so that they can be saved. All but {@code shorted} count looks. */
  private final int[] lively;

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
    gain = 1 - Math.exp(-2 * Math.PI * CORNER_HZ / sfreq);
    poles = new double[3][count];
    sum = new double[count];

    means = new double[count][PIECES + SMOOTHING.length - 1];
    fast = new double[count];
    lively = new int[count];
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
    double[] first = poles[0];
    double[] second = poles[1];
    double[] third = poles[2];
    for (int c = 0; c < sum.length; c++) {
      double quick = volts[c] - first[c];
      first[c] += gain * quick;
      second[c] += gain * (first[c] - second[c]);
      third[c] += gain * (second[c] - third[c]);
      sum[c] += third[c];
      fast[c] += quick * quick;
    }
    if (++filled < piece) {
      return false;
    }
    filled = 0;
    int at = (int) (pieces++ % means[0].length);
    for (int c = 0; c < sum.length; c++) {
      means[c][at] = sum[c] / piece;
      sum[c] = 0;
      if (!Double.isFinite(third[c])) {
        first[c] = 0;
        second[c] = 0;
        third[c] = 0;
      }
    }
    if (pieces % PIECES_PER_LOOK != 0) {
      return false;
    }
    for (int c = 0; c < sum.length; c++) {
      if (isEeg[c] && pieces >= means[c].length) {
        look(c, slow(means[c]), Math.sqrt(fast[c] / piece / PIECES_PER_LOOK));
      }
      fast[c] = 0;
    }
    return true;
  }

  private void look(int c, double slowVolts, double fastVolts) {
    if (shorted[c] == 0 && !Double.isNaN(slowVolts)) {
      lively[c] = Math.max(0, Math.min(MAX_LIVELY, lively[c] + (slowVolts > ALIVE ? 1 : -1)));
    }
    boolean isNoise = slowVolts <= Math.max(CERTAIN / 2, BRAIN_LIKE * fastVolts);
    low[c] = slowVolts < Math.min(LIKELY, fastVolts) ? Math.min(LIKELY_LOOKS, low[c] + 1) : 0;
    boolean holds = shorted[c] != 0 || afterStep[c] > 0 || low[c] == LIKELY_LOOKS;
    shorted[c] =
        lively[c] >= MIN_LIVELY && isNoise && slowVolts < (holds ? RELEASED : CERTAIN) ? 1 : 0;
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
    List.of(sum, fast, poles[0], poles[1], poles[2]).forEach(state::fill);
    Arrays.stream(means).forEach(state::fill);
    List.of(lively, shorted, low, afterStep).forEach(state::fill);
    filled = state.integer(filled);
    pieces = state.integer(pieces);
  }
}
