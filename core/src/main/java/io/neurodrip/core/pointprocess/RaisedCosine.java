package io.neurodrip.core.pointprocess;

import java.util.Map;
import java.util.TreeMap;

/** The kernel κ(τ) = (1 − cos(π (τ − u) / σ)) / 2σ on [u, u + 2σ], which lies within a support. */
record RaisedCosine(double u, double sigma, Support support) implements Kernel {
  /** The standard deviation over σ. */
  static final double SPREAD = Math.sqrt(1 / 3.0 - 2 / (Math.PI * Math.PI));

  static RaisedCosine nearest(double centre, double sigma, Support support) {
    double kept = Math.max(support.narrowest() / SPREAD, Math.min(support.width() / 2, sigma));
    return new RaisedCosine(
        Math.max(support.from(), Math.min(support.to() - 2 * kept, centre - kept)), kept, support);
  }

  @Override
  public double density(double delay) {
    return (1 - Math.cos(phase(delay))) / (2 * sigma);
  }

  @Override
  public double mass(double from, double to) {
    return (phase(to) - Math.sin(phase(to)) - phase(from) + Math.sin(phase(from))) / (2 * Math.PI);
  }

  private double phase(double delay) {
    return Math.PI * Math.max(0, Math.min(2, (delay - u) / sigma));
  }

  @Override
  public double mean() {
    return u + sigma;
  }

  @Override
  public double deviation() {
    return SPREAD * sigma;
  }

  @Override
  public Map<String, Double> parameters() {
    return new TreeMap<>(Map.of("u", u, "sigma", sigma));
  }

  @Override
  public int freedoms() {
    return 2;
  }

  @Override
  public Kernel moved(int way, double step) {
    return way == 0
        ? nearest(mean() + step * deviation(), sigma, support)
        : nearest(mean(), sigma * Math.exp(step), support);
  }
}
