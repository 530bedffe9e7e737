package io.neurodrip.core.pointprocess;

import java.util.Map;

/** The kernel κ(τ) ∝ exp(−γ τ) on a support, with a mass of 1 there. */
record TruncatedExponential(double gamma, Support support) implements Kernel {
  /** A decay by less than this over the support is as good as none. */
  private static final double FLAT = 0.05;

  static TruncatedExponential nearest(double gamma, Support support) {
    return new TruncatedExponential(
        Math.max(FLAT / support.width(), Math.min(1 / support.narrowest(), gamma)), support);
  }

  @Override
  public double density(double delay) {
    return gamma * left(delay) / (1 - left(support.to()));
  }

  @Override
  public double mass(double from, double to) {
    return (left(from) - left(to)) / (1 - left(support.to()));
  }

  private double left(double delay) {
    return Math.exp(-gamma * (delay - support.from()));
  }

  @Override
  public double mean() {
    return support.from() + 1 / gamma - support.width() / Math.expm1(gamma * support.width());
  }

  @Override
  public double deviation() {
    return Math.sqrt(
        1 / (gamma * gamma)
            - Math.pow(support.width() / (2 * Math.sinh(gamma * support.width() / 2)), 2));
  }

  @Override
  public Map<String, Double> parameters() {
    return Map.of("gamma", gamma);
  }

  @Override
  public int freedoms() {
    return 1;
  }

  @Override
  public Kernel moved(int way, double step) {
    return nearest(gamma * Math.exp(step), support);
  }
}
