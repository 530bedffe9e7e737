package io.neurodrip.core.coding;

import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.simd.Kernels;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * Atoms laid out for coding. It is immutable, and shared between recordings.
 *
 * <p>Every table is time-major, with the atoms side by side: one hop, or all that one code changes,
 * is then a single run of memory.
 */
public final class Codebook {
  private static final int SHIFTS_AT_ONCE = 10;
  private static final int TAIL_STEP = 8;

  final Kernels kernels;
  final int count;
  final int channels;
  final int length;

  /** The number of atoms, padded for the kernels. */
  final int width;

  private final Atoms atoms;

  /** Rank 1: channels × width. Full rank: length × channels × width. */
  private final float[] weights;

  /** Rank 1 only: length × width. */
  private final float[] waveforms;

  /** Rank 1: atoms × padded channels. Full rank: atoms × length × padded channels. */
  final float[] patterns;

  /** {@code overlaps[k][(shift + length − 1) * count + j]} is ⟨atom k at 0, atom j at shift⟩. */
  final float[][] overlaps;

  /**
   * {@code tails[k][i]} is the size of atom k's largest overlap from i steps of shift on, as bits.
   */
  private final int[][] tails;

  private final int[] peaks;
  private final Map<Integer, float[]> spectraBySize = new ConcurrentHashMap<>();

  public Codebook(Atoms atoms, Kernels kernels) {
    this.atoms = atoms;
    this.kernels = kernels;
    count = atoms.count();
    channels = atoms.channels();
    length = atoms.length();
    width = kernels.width(count);
    int row = Kernels.padded(channels);
    if (atoms instanceof Atoms.RankOne rankOne) {
      weights = sideBySide(rankOne.u());
      waveforms = sideBySide(rankOne.v());
      patterns = new float[count * row];
      for (int k = 0; k < count; k++) {
        System.arraycopy(rankOne.u()[k], 0, patterns, k * row, channels);
      }
    } else {
      weights = new float[length * channels * width];
      waveforms = new float[0];
      patterns = new float[count * length * row];
      for (int k = 0; k < count; k++) {
        for (int t = 0; t < length; t++) {
          for (int c = 0; c < channels; c++) {
            weights[(t * channels + c) * width + k] = atoms.value(k, c, t);
            patterns[(k * length + t) * row + c] = atoms.value(k, c, t);
          }
        }
      }
    }
    peaks = IntStream.range(0, count).map(atoms::peak).toArray();
    overlaps = IntStream.range(0, count).mapToObj(this::overlapsOf).toArray(float[][]::new);
    if (atoms instanceof Atoms.RankOne) {
      mirrorOverlaps();
    }
    tails = Arrays.stream(overlaps).map(this::tailsOf).toArray(int[][]::new);
  }

  public Atoms atoms() {
    return atoms;
  }

  /** The sample at which an atom is largest. */
  public int peak(int atom) {
    return peaks[atom];
  }

  /** An atom's inner product with itself moved by {@code shift} samples. */
  public float autocorrelation(int atom, int shift) {
    return overlap(atom, atom, shift);
  }

  /** ⟨atom at 0, other at shift⟩. */
  public float overlap(int atom, int other, int shift) {
    return Math.abs(shift) < length ? overlaps[atom][(shift + length - 1) * count + other] : 0;
  }

  /** The shift from which all of an atom's overlaps are under some size. */
  int reach(int atom, double size) {
    int least = Float.floatToRawIntBits((float) size);
    int steps = 0;
    for (int tail : tails[atom]) {
      steps += (least - tail) >>> 31;
    }
    return Math.min(length, steps * TAIL_STEP);
  }

  /** Every atom's correlation with a whole signal: (samples − length + 1) × atoms. */
  public float[] correlate(float[] frames, int samples) {
    float[] all = new float[Math.max(0, samples - length + 1) * count];
    float[] hop = new float[length * width];
    Correlator correlator = correlator(length);
    for (int done = 0; done < samples; done += length) {
      int rows = Math.min(length, samples - done);
      correlator.correlate(frames, done * channels, rows, hop);
      for (int r = Math.max(0, length - 1 - done); r < rows; r++) {
        System.arraycopy(hop, r * width, all, (done + r - length + 1) * count, count);
      }
    }
    return all;
  }

  Correlator correlator(int hop) {
    if (atoms instanceof Atoms.RankOne) {
      return new RankOneCorrelator(this, weights, waveforms, hop);
    }
    if (!SpectralCorrelator.wins(this, hop)) {
      return new DirectCorrelator(this, weights, hop);
    }
    int size = SpectralCorrelator.size(length, hop);
    return new SpectralCorrelator(
        this, spectraBySize.computeIfAbsent(size, n -> SpectralCorrelator.spectra(this, n)), hop);
  }

  private float[] sideBySide(float[][] perAtom) {
    float[] table = new float[perAtom[0].length * width];
    for (int k = 0; k < count; k++) {
      for (int i = 0; i < perAtom[k].length; i++) {
        table[i * width + k] = perAtom[k][i];
      }
    }
    return table;
  }

  private float[] overlapsOf(int atom) {
    if (atoms instanceof Atoms.RankOne rankOne) {
      return overlapsOf(rankOne.u()[atom], rankOne.v()[atom]);
    }
    int samples = 3 * length - 2;
    float[] alone = new float[samples * channels];
    for (int t = 0; t < length; t++) {
      System.arraycopy(
          patterns,
          (atom * length + t) * Kernels.padded(channels),
          alone,
          (length - 1 + t) * channels,
          channels);
    }
    return correlate(alone, samples);
  }

  /**
   * ⟨uvᵀ, u′v′ᵀ⟩ = ⟨u, u′⟩⟨v, v′⟩, so the channels need only one pass. Negative shifts are left
   * out.
   */
  private float[] overlapsOf(float[] u, float[] v) {
    float[] spatial = new float[width];
    kernels.multiply(u, 0, channels, 1, channels, weights, 0, width, spatial, 0);
    float[] weighted = new float[waveforms.length];
    kernels.correlateColumns(waveforms, length, spatial, 1, width, weighted);
    float[] line = Arrays.copyOf(v, length + SHIFTS_AT_ONCE);
    float[] table = new float[(2 * length - 1) * count];
    float[] padded = new float[SHIFTS_AT_ONCE * width];
    for (int shift = 0; shift < length; shift += SHIFTS_AT_ONCE) {
      int rows = Math.min(SHIFTS_AT_ONCE, length - shift);
      kernels.multiply(line, shift, 1, rows, length - shift, weighted, 0, width, padded, 0);
      for (int r = 0; r < rows; r++) {
        System.arraycopy(padded, r * width, table, (length - 1 + shift + r) * count, count);
      }
    }
    return table;
  }

  /** Fills in the negative shifts: one atom before another is that other after the one. */
  private void mirrorOverlaps() {
    for (int shift = 1; shift < length; shift++) {
      int before = (length - 1 - shift) * count;
      int after = (length - 1 + shift) * count;
      for (int k = 0; k < count; k++) {
        float[] table = overlaps[k];
        for (int other = 0; other < count; other++) {
          table[before + other] = overlaps[other][after + k];
        }
      }
    }
  }

  private int[] tailsOf(float[] table) {
    int[] largest = new int[(length + TAIL_STEP - 1) / TAIL_STEP];
    int most = 0;
    for (int step = largest.length - 1; step >= 0; step--) {
      int inner = step * TAIL_STEP;
      int outer = Math.min(length, inner + TAIL_STEP);
      most = Math.max(most, largestBits(table, (length - outer) * count, (length - inner) * count));
      most =
          Math.max(
              most, largestBits(table, (length - 1 + inner) * count, (length - 1 + outer) * count));
      largest[step] = most;
    }
    return largest;
  }

  /** Sizes are in the order of their bits, and Java's own maximum of floats is slow. */
  private static int largestBits(float[] values, int from, int to) {
    int most = 0;
    for (int i = from; i < to; i++) {
      most = Math.max(most, Float.floatToRawIntBits(values[i]) & Integer.MAX_VALUE);
    }
    return most;
  }
}
