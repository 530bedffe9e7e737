package io.neurodrip.core.learning;

import io.neurodrip.core.coding.Codebook;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.simd.Kernels;
import java.util.Arrays;
import java.util.List;

/**
 * The atoms that a dictionary may hold. While it is being learned, an atom is a dense array of
 * length × channels with a norm of 1.
 */
record Shapes(int channels, int length, boolean fullRank) {
  private static final int POWER_STEPS = 4;

  /** The share of the length, at each end, over which an atom fades. */
  private static final double TAPER = 0.04;

  /** The nearest uvᵀ to an atom; both have a norm of 1. */
  record Factors(float[] u, float[] v) {}

  int size() {
    return channels * length;
  }

  /** The nearest allowed atom to any values, which it may overwrite. */
  float[] project(float[] values) {
    if (fullRank) {
      return normalized(values);
    }
    Factors factors = factor(values);
    for (int t = 0; t < length; t++) {
      for (int c = 0; c < channels; c++) {
        values[t * channels + c] = factors.u[c] * factors.v[t];
      }
    }
    return values;
  }

  /** By power iteration from the strongest channel. The largest weight of u is positive. */
  Factors factor(float[] atom) {
    float[] u = new float[channels];
    for (int t = 0; t < length; t++) {
      for (int c = 0; c < channels; c++) {
        u[c] += atom[t * channels + c] * atom[t * channels + c];
      }
    }
    int strongest = 0;
    for (int c = 0; c < channels; c++) {
      strongest = u[c] > u[strongest] ? c : strongest;
    }
    float[] v = new float[length];
    for (int t = 0; t < length; t++) {
      v[t] = atom[t * channels + strongest];
    }
    for (int step = 0; step < POWER_STEPS; step++) {
      Arrays.fill(u, 0);
      for (int t = 0; t < length; t++) {
        Kernels.best().addScaled(v[t], atom, t * channels, u, 0, channels);
      }
      normalized(u);
      for (int t = 0; t < length; t++) {
        float sum = 0;
        for (int c = 0; c < channels; c++) {
          sum += atom[t * channels + c] * u[c];
        }
        v[t] = sum;
      }
      normalized(v);
    }
    return new Factors(u, v);
  }

  /** Scales values in place to a norm of 1; zeros stay zeros. */
  static float[] normalized(float[] values) {
    double norm = Math.sqrt(dot(values, values));
    for (int i = 0; norm > 0 && i < values.length; i++) {
      values[i] = (float) (values[i] / norm);
    }
    return values;
  }

  static double dot(float[] a, float[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += (double) a[i] * b[i];
    }
    return sum;
  }

  /** The samples by which the centre of the energy lies after the middle. */
  int offCentre(float[] atom) {
    double energy = 0;
    double moment = 0;
    for (int i = 0; i < atom.length; i++) {
      int t = i / channels;
      energy += atom[i] * atom[i];
      moment += (double) atom[i] * atom[i] * t;
    }
    return energy > 0 ? (int) (moment / energy - (length - 1) / 2.0) : 0;
  }

  /** Moved earlier by some samples, with zeros coming in. */
  float[] shifted(float[] atom, int samples) {
    float[] moved = new float[atom.length];
    int by = samples * channels;
    System.arraycopy(atom, Math.max(0, by), moved, Math.max(0, -by), atom.length - Math.abs(by));
    return moved;
  }

  /** Fades both ends with half a cosine, so that a code adds no step to the signal. */
  float[] tapered(float[] atom) {
    double ramp = Math.max(1, TAPER * length);
    float[] faded = atom.clone();
    for (int i = 0; i < faded.length; i++) {
      int fromEdge = Math.min(i / channels, length - 1 - i / channels);
      faded[i] *= (float) Math.sin(Math.PI / 2 * Math.min(1, (fromEdge + 0.5) / ramp));
    }
    return normalized(faded);
  }

  Atoms toAtoms(List<float[]> dense) {
    if (!fullRank) {
      List<Factors> factors = dense.stream().map(this::factor).toList();
      return new Atoms.RankOne(
          factors.stream().map(Factors::u).toArray(float[][]::new),
          factors.stream().map(Factors::v).toArray(float[][]::new));
    }
    float[][][] d = new float[dense.size()][channels][length];
    for (int k = 0; k < d.length; k++) {
      for (int i = 0; i < size(); i++) {
        d[k][i % channels][i / channels] = dense.get(k)[i];
      }
    }
    return new Atoms.FullRank(d);
  }

  Codebook codebook(List<float[]> dense) {
    return new Codebook(toAtoms(dense), Kernels.best());
  }

  Shapes rankOne() {
    return new Shapes(channels, length, false);
  }

  /** One atom of a dictionary as its nearest uvᵀ. */
  static Factors factor(Atoms atoms, int atom) {
    float[] dense = new float[atoms.channels() * atoms.length()];
    for (int i = 0; i < dense.length; i++) {
      dense[i] = atoms.value(atom, i % atoms.channels(), i / atoms.channels());
    }
    return new Shapes(atoms.channels(), atoms.length(), false).factor(dense);
  }

  /** The best correlation of two atoms over all shifts. */
  static double likeness(Codebook book, int atom, int other) {
    int length = book.atoms().length();
    double best = 0;
    for (int shift = 1 - length; shift < length; shift++) {
      best = Math.max(best, book.overlap(atom, other, shift));
    }
    return best;
  }
}
