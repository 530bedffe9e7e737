package io.neurodrip.core.dictionary;

import io.neurodrip.core.BadInputException;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import org.apiguardian.api.API;

/**
 * A causal filter that flattens a power law: a gain, and sections y[t] = x[t] − zero x[t − 1] +
 * pole y[t − 1]. All zeros and poles lie inside the unit circle, so it can be undone exactly.
 */
@API(status = API.Status.INTERNAL)
public record Flattening(double gain, double[] zeros, double[] poles) {
  /** Changes nothing. */
  public static final Flattening NONE = new Flattening(1, new double[0], new double[0]);

  private static final int SECTIONS = 2;

  public Flattening {
    if (!(gain > 0 && Double.isFinite(gain))
        || zeros.length != poles.length
        || !DoubleStream.concat(Arrays.stream(zeros), Arrays.stream(poles))
            .allMatch(root -> Math.abs(root) < 1)) {
      throw new BadInputException(
          "a whitening needs a positive gain, and as many zeros as poles, all between -1 and 1");
    }
  }

  /**
   * Flattens a power spectrum that falls as 1 / f to an exponent from 0 to 2, between two
   * frequencies. Zeros and poles take turns on a logarithmic scale (Oustaloup et al., 2000).
   */
  public static Flattening of(double exponent, double lowHz, double highHz, double sfreq) {
    DoubleUnaryOperator root =
        place ->
            Math.exp(-2 * Math.PI * lowHz * Math.pow(highHz / lowHz, place / SECTIONS) / sfreq);
    double[] zeros = new double[SECTIONS];
    double[] poles = new double[SECTIONS];
    Arrays.setAll(zeros, s -> root.applyAsDouble(s + 0.5 - exponent / 4));
    Arrays.setAll(poles, s -> root.applyAsDouble(s + 0.5 + exponent / 4));
    return new Flattening(1, zeros, poles);
  }

  public Flattening times(double factor) {
    return new Flattening(gain * factor, zeros, poles);
  }

  public Flattening inverse() {
    return new Flattening(1 / gain, poles, zeros);
  }

  /** A filtered copy of a line that has only zeros before it. */
  public float[] apply(float[] line) {
    float[] out = new float[line.length];
    double[] memory = new double[zeros.length];
    for (int t = 0; t < line.length; t++) {
      double value = gain * line[t];
      for (int s = 0; s < zeros.length; s++) {
        double next = value + memory[s];
        memory[s] = poles[s] * next - zeros[s] * value;
        value = next;
      }
      out[t] = (float) value;
    }
    return out;
  }
}
