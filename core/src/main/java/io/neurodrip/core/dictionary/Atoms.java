package io.neurodrip.core.dictionary;

import java.util.Arrays;
import java.util.stream.IntStream;

/** The waveforms of a dictionary. Their arrays are shared, and nobody changes them. */
public sealed interface Atoms {
  int count();

  int channels();

  /** In samples. */
  int length();

  float value(int atom, int channel, int sample);

  /** The same atoms as seen on some of their channels. */
  Atoms onChannels(int[] channels);

  /** Each channel's share of an atom's energy. */
  default double[] shares(int atom) {
    double[] energy = new double[channels()];
    Arrays.setAll(
        energy,
        c -> IntStream.range(0, length()).mapToDouble(t -> Math.pow(value(atom, c, t), 2)).sum());
    double total = Math.max(Double.MIN_NORMAL, Arrays.stream(energy).sum());
    return Arrays.stream(energy).map(value -> value / total).toArray();
  }

  /** The sample at which an atom is largest over all its channels. */
  default int peak(int atom) {
    int peak = 0;
    double most = -1;
    for (int t = 0; t < length(); t++) {
      double energy = 0;
      for (int c = 0; c < channels(); c++) {
        energy += (double) value(atom, c, t) * value(atom, c, t);
      }
      if (energy > most) {
        most = energy;
        peak = t;
      }
    }
    return peak;
  }

  /**
   * Each atom is one waveform with a weight per channel.
   *
   * @param u atoms × channels
   * @param v atoms × length
   */
  record RankOne(float[][] u, float[][] v) implements Atoms {
    @Override
    public int count() {
      return u.length;
    }

    @Override
    public int channels() {
      return u[0].length;
    }

    @Override
    public int length() {
      return v[0].length;
    }

    @Override
    public float value(int atom, int channel, int sample) {
      return u[atom][channel] * v[atom][sample];
    }

    @Override
    public int peak(int atom) {
      int peak = 0;
      for (int t = 0; t < length(); t++) {
        peak = Math.abs(v[atom][t]) > Math.abs(v[atom][peak]) ? t : peak;
      }
      return peak;
    }

    @Override
    public Atoms onChannels(int[] channels) {
      float[][] kept = new float[count()][channels.length];
      for (int k = 0; k < count(); k++) {
        for (int c = 0; c < channels.length; c++) {
          kept[k][c] = u[k][channels[c]];
        }
      }
      return new RankOne(kept, v);
    }
  }

  /**
   * Each atom has its own waveform on every channel.
   *
   * @param d atoms × channels × length
   */
  record FullRank(float[][][] d) implements Atoms {
    @Override
    public int count() {
      return d.length;
    }

    @Override
    public int channels() {
      return d[0].length;
    }

    @Override
    public int length() {
      return d[0][0].length;
    }

    @Override
    public float value(int atom, int channel, int sample) {
      return d[atom][channel][sample];
    }

    @Override
    public Atoms onChannels(int[] channels) {
      return new FullRank(
          Arrays.stream(d)
              .map(atom -> Arrays.stream(channels).mapToObj(c -> atom[c]).toArray(float[][]::new))
              .toArray(float[][][]::new));
    }
  }
}
