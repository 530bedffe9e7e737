package io.neurodrip.core.learning;

import io.neurodrip.core.conditioning.Resampler;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.simd.Kernels;
import java.nio.FloatBuffer;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One person's atom as a spatial and a temporal pattern, on the channels and at the rate of all.
 */
public record Motif(int person, int atom, float[] u, float[] v) {
  /**
   * How two atoms compare. Signs are ignored, as a source's polarity differs between heads.
   *
   * @param shift the samples by which the other's waveform is later
   */
  public record Match(
      double spatial, double temporal, int shift, int spatialSign, int temporalSign) {}

  public Match against(Motif other) {
    double best = 0;
    int bestShift = 0;
    for (int shift = 1 - v.length; shift < other.v.length; shift++) {
      float sum = 0;
      for (int t = Math.max(0, -shift); t < Math.min(v.length, other.v.length - shift); t++) {
        sum += v[t] * other.v[t + shift];
      }
      if (Math.abs(sum) > Math.abs(best)) {
        best = sum;
        bestShift = shift;
      }
    }
    double spatial = Shapes.dot(u, other.u);
    return new Match(
        Math.abs(spatial), Math.abs(best), bestShift, spatial < 0 ? -1 : 1, best < 0 ? -1 : 1);
  }

  /** As a dictionary's only atom. */
  public Atoms asAtoms() {
    return new Atoms.RankOne(new float[][] {u}, new float[][] {v});
  }

  /** An atom of nobody's as its nearest rank-1 one. */
  public static Motif of(Atoms atoms, int atom) {
    Shapes.Factors factors = Shapes.factor(atoms, atom);
    return new Motif(-1, atom, factors.u(), factors.v());
  }

  /** Each atom's weights on the channels: a rank-1 atom's own, with their sign. */
  public static List<float[]> spatialPatterns(Atoms atoms) {
    return atoms instanceof Atoms.RankOne rankOne
        ? List.of(rankOne.u())
        : IntStream.range(0, atoms.count()).mapToObj(k -> of(atoms, k).u).toList();
  }

  static List<Motif> of(int person, Dictionary dictionary, int[] channels, double sfreq) {
    Atoms atoms = dictionary.atoms().onChannels(channels);
    return IntStream.range(0, atoms.count())
        .mapToObj(
            k -> {
              Shapes.Factors factors = Shapes.factor(atoms, k);
              return new Motif(
                  person,
                  k,
                  factors.u(),
                  Shapes.normalized(resampled(factors.v(), dictionary.sfreq(), sfreq)));
            })
        .toList();
  }

  private static float[] resampled(float[] waveform, double from, double to) {
    if (from == to) {
      return waveform;
    }
    float[] out =
        new float[(int) Math.max(1, Resampler.firstOutputFrom(waveform.length, from, to))];
    FloatBuffer filled = FloatBuffer.wrap(out);
    Resampler resampler = new Resampler(from, to, Double.POSITIVE_INFINITY, 1, 0, Kernels.best());
    for (float value : waveform) {
      resampler.push(new float[] {value}, frame -> filled.put(frame[0]));
    }
    resampler.finish(new float[1], out.length, frame -> filled.put(frame[0]));
    return out;
  }
}
