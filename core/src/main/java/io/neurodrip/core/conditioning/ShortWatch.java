package io.neurodrip.core.conditioning;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simd.ChannelKernels;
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
  private static final int SMOOTHING_TAPS = 4;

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

  /** Behind a high-pass, the slow activity that comes with so many volts of noise is no EEG's. */
  private static final double LOUD = 30e-6;

  private static final double NEGLIGIBLE = 1e-17;

  private final int piece;
  private final boolean[] isEeg;
  private final float gain;
  private final float[] toVolts;

  /**
   * Padded: the three poles, the open piece's sum, and the energy over the corner since the last
   * look.
   */
  private final float[][] memory;

  /** A ring of the pieces' means, each with all channels. */
  private final double[][] means;

  /** The same at a look, from the newest on. */
  private final double[][] newest;

  /** Per channel, as numbers so that they can be saved. All but {@code shorted} count looks. */
  private final int[] lively;

  private final int[] shorted;
  private final int[] low;
  private final int[] afterStep;
  private int filled;
  private long pieces;

  /** {@code toVolts} is padded. */
  ShortWatch(List<Channel> channels, float[] toVolts, double sfreq) {
    this.toVolts = toVolts;
    int count = channels.size();
    piece = (int) Math.max(1, Math.round(sfreq / PIECES));
    isEeg = new boolean[count];
    for (int c = 0; c < count; c++) {
      isEeg[c] =
          piece > 1
              && channels.get(c).type() == ChannelType.EEG
              && Unit.parse(channels.get(c).unit()).base().matches("V?");
    }
    gain = (float) (1 - Math.exp(-2 * Math.PI * CORNER_HZ / sfreq));
    memory = new float[5][toVolts.length];
    means = new double[PIECES + SMOOTHING_TAPS - 1][count];
    newest = means.clone();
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

  /** The samples that can be added before the one at which the verdicts may change. */
  int untilLook() {
    return (int) (PIECES_PER_LOOK - pieces % PIECES_PER_LOOK) * piece - filled - 1;
  }

  /** Takes padded rows, of which only the last may reach a look, and returns whether it did. */
  boolean add(float[] samples, int rows) {
    for (int row = 0; row < rows; ) {
      int count = Math.min(rows - row, piece - filled);
      ChannelKernels.best().smooth(samples, row, count, toVolts, gain, memory);
      row += count;
      filled += count;
      if (filled == piece) {
        endPiece();
      }
    }
    if (filled > 0 || pieces % PIECES_PER_LOOK != 0) {
      return false;
    }
    for (int age = 0; age < newest.length; age++) {
      newest[age] = means[Math.floorMod(pieces - 1 - age, means.length)];
    }
    for (int c = 0; c < isEeg.length && pieces >= means.length; c++) {
      if (isEeg[c]) {
        look(c, slowVolts(c), Math.sqrt(memory[4][c] / (piece * PIECES_PER_LOOK)));
      }
    }
    Arrays.fill(memory[4], 0);
    return true;
  }

  private void endPiece() {
    filled = 0;
    double[] mean = means[(int) (pieces++ % means.length)];
    float[] sum = memory[3];
    double share = 1.0 / piece;
    for (int c = 0; c < mean.length; c++) {
      mean[c] = sum[c] * share;
      sum[c] = 0;
      // A zero input would otherwise decay into slow subnormal numbers.
      if (!(Math.abs(mean[c]) > NEGLIGIBLE && Math.abs(mean[c]) < Double.MAX_VALUE)) {
        memory[0][c] = 0;
        memory[1][c] = 0;
        memory[2][c] = 0;
      }
    }
  }

  private void look(int c, double slowVolts, double fastVolts) {
    boolean isCautery = lively[c] < 0 && fastVolts > LOUD;
    if (shorted[c] == 0 && !Double.isNaN(slowVolts) && !isCautery) {
      lively[c] =
          Math.max(-MIN_LIVELY, Math.min(MAX_LIVELY, lively[c] + (slowVolts > ALIVE ? 1 : -1)));
    }
    boolean isNoise = slowVolts <= Math.max(CERTAIN / 2, BRAIN_LIKE * fastVolts);
    low[c] = slowVolts < Math.min(LIKELY, fastVolts) ? Math.min(LIKELY_LOOKS, low[c] + 1) : 0;
    boolean holds = shorted[c] != 0 || afterStep[c] > 0 || low[c] == LIKELY_LOOKS;
    shorted[c] =
        lively[c] >= MIN_LIVELY && isNoise && slowVolts < (holds ? RELEASED : CERTAIN) ? 1 : 0;
    afterStep[c] = Math.max(0, afterStep[c] - 1);
  }

  /**
   * A channel's slow activity. Once that is sure to be an EEG's, how much more it is does not
   * matter.
   */
  private double slowVolts(int c) {
    double level = smoothed(c, 0);
    double total = 0;
    double squares = 0;
    double scatter = 0;
    for (int age = 1; age < PIECES && scatter <= PIECES * ALIVE * ALIVE; age++) {
      double off = smoothed(c, age) - level;
      total += off;
      squares += off * off;
      scatter = squares - total * total / (age + 1);
    }
    return Math.sqrt(Math.max(0, scatter) / PIECES);
  }

  private double smoothed(int c, int age) {
    return 0.125 * (newest[age][c] + newest[age + 3][c])
        + 0.375 * (newest[age + 1][c] + newest[age + 2][c]);
  }

  void transfer(StateTransfer state) {
    List.of(memory[3], memory[4], memory[0], memory[1], memory[2])
        .forEach(row -> ChannelGuard.transferAsDoubles(state, row, isEeg.length));
    for (int c = 0; c < isEeg.length; c++) {
      for (double[] row : means) {
        row[c] = state.real(row[c]);
      }
    }
    List.of(lively, shorted, low, afterStep).forEach(state::fill);
    filled = state.integer(filled);
    pieces = state.integer(pieces);
  }
}
