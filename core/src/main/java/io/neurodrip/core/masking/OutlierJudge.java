package io.neurodrip.core.masking;

import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;
import java.util.Arrays;

/**
 * Masks the patches, and the single channels, that the dictionary leaves unexplained.
 *
 * <p>A patch is one atom long and moves on by a quarter of that, a cell. It is judged on the
 * residual alone, so a waveform that is merely large is no outlier. Of an outlier patch, the cells
 * with more than their share of the limit are masked, with their neighbours. That covers every atom
 * that the artifact has bent, as such an atom leaves a residual where it sticks out.
 */
public final class OutlierJudge {
  private static final int CELLS = 4;
  private static final double MIN_PATCH_SECONDS = 0.25;

  /** The penalty leaves about λ² of every occurrence unexplained; this many are allowed for. */
  private static final double SHRUNK_OCCURRENCES = 3;

  /** No atom fits exactly: this share of what was explained may remain, within a limit. */
  private static final double MISFIT = 0.15;

  private static final double MAX_MISFIT_THRESHOLDS = 3;

  /** This share may remain without limit: over a silent background, no model is exact enough. */
  private static final double ROUNDING = 0.005;

  /** A channel that stays loud this long after a patch is set aside, to spare the others. */
  private static final double NOISY_SECONDS = 0.75;

  private final int channels;
  private final int row;
  private final int cell;
  private final int noisyAfter;
  private final double shrinkage;
  private final ErrorHistory history;
  private final MaskTimeline timeline;
  private final long start;

  /** A ring of the frames that are still to be judged. */
  private final float[] frames;

  private final float[] reconstruction;
  private final float[] squares;

  /** Per cell of the patch: each channel's residual energy, and the energy explained. */
  private final double[][] residual;

  private final double[] explained = new double[CELLS];
  private final double[] cellErrors = new double[CELLS];
  private final int[] loudness;
  private final double[] energy;
  private final double[] scratch;
  private long received;
  private long judged;

  public OutlierJudge(
      int channels,
      int atomLength,
      double sfreq,
      double reg,
      long start,
      ErrorHistory history,
      MaskTimeline timeline) {
    this.channels = channels;
    this.history = history;
    this.timeline = timeline;
    this.start = start;
    row = Kernels.padded(channels);
    cell = cell(atomLength, sfreq);
    noisyAfter = CELLS + (int) Math.ceil(NOISY_SECONDS * sfreq / cell);
    shrinkage = shrinkage(reg);
    frames = new float[(2 * atomLength + cell) * channels];
    reconstruction = new float[cell * row];
    squares = new float[row];
    residual = new double[CELLS][channels];
    loudness = new int[channels];
    energy = new double[channels];
    scratch = new double[channels];
    received = start;
    judged = start;
  }

  /** The residual energy in a patch that is the penalty's doing. */
  public static double shrinkage(double reg) {
    return SHRUNK_OCCURRENCES * reg * reg;
  }

  /** The samples by which a patch moves on. */
  public static int cell(int atomLength, double sfreq) {
    return (int) Math.ceil(Math.max(atomLength, MIN_PATCH_SECONDS * sfreq) / CELLS);
  }

  /** The samples in a patch. */
  public static int patch(int atomLength, double sfreq) {
    return CELLS * cell(atomLength, sfreq);
  }

  /** Takes the next frame, before any channel of it is silenced. */
  public void remember(float[] frame) {
    System.arraycopy(frame, 0, frames, frameStart(received++), channels);
  }

  /**
   * Judges the patches that the coder has covered.
   *
   * @return the first sample that a later patch may still mask
   */
  public long judge(OnlineCoder coder) {
    while (judged + cell <= coder.covered()) {
      judgeCell(coder, cell);
    }
    return judged - (CELLS - 1L) * cell;
  }

  /** Judges the rest, once the coder has finished. */
  public void finish(OnlineCoder coder) {
    while (judged < received) {
      judgeCell(coder, (int) Math.min(cell, received - judged));
    }
  }

  private void judgeCell(OnlineCoder coder, int rows) {
    long index = (judged - start) / cell;
    measure(coder, rows, (int) (index % CELLS));
    long from = Math.max(start, judged - (CELLS - 1L) * cell);
    judged += rows;

    double error = 0;
    int healthy = 0;
    Arrays.fill(cellErrors, 0);
    for (int c = 0; c < channels; c++) {
      energy[c] = residual[0][c] + residual[1][c] + residual[2][c] + residual[3][c];
      if (timeline.reasonOf(c, from) == null && timeline.reasonOf(c, judged - 1) == null) {
        error += energy[c];
        for (int place = 0; place < CELLS; place++) {
          cellErrors[place] += residual[place][c];
        }
        scratch[healthy++] = energy[c];
      }
    }
    if (healthy == 0) {
      return;
    }
    findNoisyChannels(healthy);
    double values = (double) healthy * (double) (judged - from);
    double limit = history.threshold() * values;
    double modelled = explained[0] + explained[1] + explained[2] + explained[3];
    double misfit =
        Math.min(MISFIT * modelled, MAX_MISFIT_THRESHOLDS * (limit + shrinkage))
            + ROUNDING * modelled;
    boolean outlier = error > limit + shrinkage + misfit;
    // Only the guard can have masked the newest sample, and what it holds still is not the signal's
    // level.
    double power =
        timeline.isMasked(judged - 1) ? Double.POSITIVE_INFINITY : (error + modelled) / values;
    for (long i = Math.max(0, index - CELLS + 1); outlier && i <= index; i++) {
      if (CELLS * cellErrors[(int) (i % CELLS)] > limit) {
        timeline.mask(
            Math.max(from, start + (i - 1) * cell),
            Math.min(judged, start + (i + 2) * cell),
            MaskReason.OUTLIER);
      }
    }
    if (!timeline.isFaulty(from, judged)) {
      history.add(error / values, power, outlier);
    }
  }

  private void measure(OnlineCoder coder, int rows, int place) {
    coder.reconstruct(judged, rows, reconstruction);
    sumSquares(rows, scratch);
    explained[place] = 0;
    for (int c = 0; c < channels; c++) {
      explained[place] += scratch[c];
    }
    for (int r = 0, at = frameStart(judged); r < rows; ) {
      // Frames with no padding go together, up to the ring's end.
      int together = channels == row ? Math.min(rows - r, (frames.length - at) / channels) : 1;
      Kernels.best().addScaled(-1, frames, at, reconstruction, r * row, together * channels);
      r += together;
      at += together * channels;
      at = at == frames.length ? 0 : at;
    }
    sumSquares(rows, residual[place]);
  }

  /** Of each channel of the reconstruction. An absurd signal must not make them infinite. */
  private void sumSquares(int rows, double[] out) {
    Kernels.best().correlateColumns(reconstruction, 1, reconstruction, rows, row, squares);
    for (int c = 0; c < channels; c++) {
      out[c] = squares[c] < Float.MAX_VALUE ? squares[c] : Float.MAX_VALUE;
    }
  }

  /**
   * The energy over which a channel is loud; infinite if none is, which mostly needs no median to
   * tell.
   */
  private double loudLimit(int healthy) {
    double most = 0;
    for (double one : energy) {
      most = one > most ? one : most;
    }
    double needed = (most - shrinkage) / ErrorHistory.VIOLENT;
    int under = 0;
    for (int i = 0; i < healthy; i++) {
      under += scratch[i] < needed ? 1 : 0;
    }
    return under <= (healthy - 1) / 2
        ? Double.POSITIVE_INFINITY
        : ErrorHistory.VIOLENT * Quantiles.median(scratch, healthy) + shrinkage;
  }

  /** With fewer than three channels, or many loud ones, there is no telling which are wrong. */
  private void findNoisyChannels(int healthy) {
    double loud = loudLimit(healthy);
    int loudCount = 0;
    for (int c = 0; c < channels; c++) {
      loudCount += energy[c] > loud ? 1 : 0;
    }
    boolean tells = channels >= 3 && loudCount <= Math.max(1, channels / 4);
    for (int c = 0; c < channels; c++) {
      // A channel that the guard keeps holding looks quiet here, but is not.
      boolean isLoud =
          (tells && energy[c] > loud) || timeline.reasonOf(c, judged - 1) == MaskReason.OUTLIER;
      loudness[c] = Math.max(0, Math.min(noisyAfter + CELLS, loudness[c] + (isLoud ? 1 : -1)));
      if (loudness[c] > noisyAfter) {
        timeline.maskChannel(c, judged - 1, received + cell, MaskReason.NOISY);
      }
    }
  }

  private int frameStart(long sample) {
    return (int) (sample % (frames.length / channels)) * channels;
  }

  public void transfer(StateTransfer state) {
    received = state.integer(received);
    judged = state.integer(judged);
    state.fill(frames);
    Arrays.stream(residual).forEach(state::fill);
    state.fill(explained);
    state.fill(loudness);
  }
}
