package io.neurodrip.core.vitals;

import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * A power spectral density in µV²/Hz, from 0 to 45 Hz. It is NaN throughout where the signal was
 * faulty.
 *
 * @param density one value for each {@link #STEP_HZ}
 */
@API(status = API.Status.INTERNAL)
public record Spectrum(double[] density) {
  public static final double STEP_HZ = 0.5;
  static final int BINS = 91;

  static Spectrum unknown() {
    double[] density = new double[BINS];
    Arrays.fill(density, Double.NaN);
    return new Spectrum(density);
  }

  /** The mean of those that are known, if at least so many are. */
  static Spectrum mean(List<Spectrum> spectra, int least) {
    List<Spectrum> known = spectra.stream().filter(Spectrum::isKnown).toList();
    if (known.size() < least) {
      return unknown();
    }
    double[] mean = new double[BINS];
    for (Spectrum one : known) {
      for (int bin = 0; bin < BINS; bin++) {
        mean[bin] += one.density[bin] / known.size();
      }
    }
    return new Spectrum(mean);
  }

  public boolean isKnown() {
    return !Double.isNaN(density[0]);
  }

  /** In µV², from one frequency up to, but without, another. */
  public double power(double fromHz, double toHz) {
    double sum = 0;
    for (int bin = (int) Math.ceil(fromHz / STEP_HZ); bin * STEP_HZ < toHz && bin < BINS; bin++) {
      sum += density[bin];
    }
    return sum * STEP_HZ;
  }

  /** The root mean square in µV, in such a band. */
  public double amplitude(double fromHz, double toHz) {
    return Math.sqrt(power(fromHz, toHz));
  }

  /** The mean density in such a band. */
  public double density(double fromHz, double toHz) {
    return power(fromHz, toHz) / (toHz - fromHz);
  }

  /** The frequency under which a share of a band's power lies. */
  double edge(double fromHz, double toHz, double share) {
    double left = share * power(fromHz, toHz) / STEP_HZ;
    int bin = (int) Math.ceil(fromHz / STEP_HZ);
    while (left > density[bin]) {
      left -= density[bin++];
    }
    return (bin - 0.5 + left / density[bin]) * STEP_HZ;
  }
}
