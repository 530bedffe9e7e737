package io.neurodrip.core.simulation;

import java.util.Arrays;
import java.util.Random;

/** Ongoing EEG in µV: 1/f sources that neighbouring electrodes share, sensor noise and mains. */
final class Background {
  /** Low-passes two octaves apart, with gains of 1/√f, add up to a 1/f spectrum. */
  private static final double[] CORNERS_HZ = {0.25, 1, 4, 16, 64};

  private static final double PINK = 1.6;
  private static final double SENSOR_MICROVOLTS = 1;
  private static final double MAINS_MICROVOLTS = 8;
  private static final double MAINS_HZ = 50;

  private final Random random;
  private final double sfreq;
  private final double[][] mixing =
      Cap.NAMES.stream()
          .map(name -> Cap.topography(Cap.position(name), 0.25))
          .toArray(double[][]::new);
  private final double[] leak;
  private final double[] gain;
  private final double[][] poles = new double[mixing.length][CORNERS_HZ.length];
  private final double[] pickup;

  Background(double sfreq, long seed) {
    this.sfreq = sfreq;
    random = new Random(seed);
    leak = new double[CORNERS_HZ.length];
    Arrays.setAll(leak, p -> -StrictMath.expm1(-2 * Math.PI * CORNERS_HZ[p] / sfreq));
    gain =
        Arrays.stream(CORNERS_HZ).map(corner -> PINK * Math.sqrt(sfreq / 2 / corner) / 2).toArray();
    // An amplifier's own filter keeps mains above the Nyquist frequency out.
    double mains = sfreq > 2 * MAINS_HZ ? MAINS_MICROVOLTS : 0;
    pickup = random.doubles(mixing.length).map(share -> mains * (0.5 + share)).toArray();
  }

  /** Writes the next sample, whose index this is. */
  void next(long sample, double[] out) {
    double hum = StrictMath.sin(2 * Math.PI * (MAINS_HZ * (double) sample / sfreq % 1));
    for (int c = 0; c < out.length; c++) {
      out[c] = SENSOR_MICROVOLTS * random.nextGaussian() + pickup[c] * hum;
    }
    for (int s = 0; s < mixing.length; s++) {
      double white = random.nextGaussian();
      double pink = 0;
      for (int p = 0; p < leak.length; p++) {
        poles[s][p] += leak[p] * (white - poles[s][p]);
        pink += gain[p] * poles[s][p];
      }
      for (int c = 0; c < out.length; c++) {
        out[c] += mixing[s][c] * pink;
      }
    }
  }
}
