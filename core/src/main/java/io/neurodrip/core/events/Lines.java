package io.neurodrip.core.events;

import io.neurodrip.core.statistics.Ranks;
import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;

/** Arithmetic on waveforms and patterns. No argument is changed. */
@API(status = API.Status.INTERNAL)
public final class Lines {
  private Lines() {}

  /** The sum of products, with their middles together. */
  public static double dot(float[] one, float[] other) {
    return dot(one, other, 0);
  }

  /** The sum of products, with the middle of the other so many samples after that of the one. */
  public static double dot(float[] one, float[] other, int shift) {
    int offset = one.length / 2 + shift - other.length / 2;
    double sum = 0;
    for (int t = Math.max(0, offset), end = Math.min(one.length, other.length + offset);
        t < end;
        t++) {
      sum += (double) one[t] * other[t - offset];
    }
    return sum;
  }

  /** The shift, up to a reach either way, at which the other is most like the one. */
  public static int bestShift(float[] one, float[] other, int reach) {
    int best = 0;
    double most = Double.NEGATIVE_INFINITY;
    for (int shift = -reach; shift <= reach; shift++) {
      double sum = dot(one, other, shift);
      best = sum > most ? shift : best;
      most = Math.max(most, sum);
    }
    return best;
  }

  public static double norm(float[] line) {
    return Math.sqrt(dot(line, line));
  }

  public static float[] of(int length, IntToDoubleFunction value) {
    float[] line = new float[length];
    for (int t = 0; t < length; t++) {
      line[t] = (float) value.applyAsDouble(t);
    }
    return line;
  }

  public static float[] scaled(float[] line, double factor) {
    return of(line.length, t -> factor * line[t]);
  }

  /** With a norm of 1; zeros stay zeros. */
  public static float[] unit(float[] line) {
    double norm = norm(line);
    return scaled(line, norm > 0 ? 1 / norm : 0);
  }

  /** Cut or padded with zeros to a length, with its middle so many samples after the new middle. */
  public static float[] placed(float[] line, int length, int shift) {
    int offset = length / 2 + shift - line.length / 2;
    return of(length, t -> t >= offset && t - offset < line.length ? line[t - offset] : 0);
  }

  /** The index of the value that is largest in size. */
  public static int peak(float[] line) {
    return Ranks.largest(0, line.length, t -> Math.abs(line[t]));
  }

  /** The same oscillation a quarter of a cycle later, which is its Hilbert transform. */
  static float[] quadrature(float[] line) {
    return of(
        line.length,
        t -> {
          double sum = 0;
          for (int i = (t + 1) % 2; i < line.length; i += 2) {
            sum += line[i] * 2 / (Math.PI * (t - i));
          }
          return sum;
        });
  }
}
