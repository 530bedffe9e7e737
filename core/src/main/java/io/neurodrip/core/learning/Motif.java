package io.neurodrip.core.learning;

import io.neurodrip.core.conditioning.Resampler;
import io.neurodrip.core.dictionary.Atoms;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.simd.Kernels;
import java.nio.FloatBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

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

  /** This motif as a dictionary's only atom. */
  public Atoms asAtoms() {
    return new Atoms.RankOne(new float[][] {u}, new float[][] {v});
  }

  /** Some motifs as a dictionary, whose scale and λ are left to be set from each recording. */
  @API(status = API.Status.INTERNAL)
  public static Dictionary asDictionary(
      List<Motif> motifs, double sfreq, List<String> channels, @Nullable Band band) {
    float[][] u = motifs.stream().map(Motif::u).toArray(float[][]::new);
    float[][] v = motifs.stream().map(Motif::v).toArray(float[][]::new);
    return new Dictionary(new Atoms.RankOne(u, v), sfreq, channels, band, new double[0], null);
  }

  /** The nearest rank-1 form of an atom that belongs to no person. */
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
    List<Motif> motifs = new ArrayList<>();
    for (int k = 0; k < atoms.count(); k++) {
      Shapes.Factors factors = Shapes.factor(atoms, k);
      float[] v = Shapes.normalized(resampled(factors.v(), dictionary.sfreq(), sfreq));
      motifs.add(new Motif(person, k, factors.u(), v));
    }
    return motifs;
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
