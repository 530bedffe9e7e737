package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Normal;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;

/** The kernel κ(τ) ∝ exp(−(τ − m)² / 2σ²) on a support, with a mass of 1 there. */
public record TruncatedGaussian(double m, double sigma, Support support) implements Kernel {

  /** From here on, in widths of the support, the kernel is as good as flat. */
  private static final double MAX_SIGMA = 3;

  /** How far outside the support m may lie, in σ. */
  private static final double MAX_OUTSIDE = 3;

  /** The kernel's mass, mean and variance under some weights. */
  record Moments(double mass, double mean, double variance) {}

  /** The nearest kernel whose parameters are in range. */
  public static TruncatedGaussian nearest(double m, double sigma, Support support) {
    double kept = Math.max(support.narrowest(), Math.min(MAX_SIGMA * support.width(), sigma));
    double outside = MAX_OUTSIDE * kept;
    double centre = Math.max(support.from() - outside, Math.min(support.to() + outside, m));
    return new TruncatedGaussian(centre, kept, support);
  }

  @Override
  public double density(double delay) {
    return height() * Math.exp(-(delay - m) * (delay - m) / (2 * sigma * sigma));
  }

  @Override
  public double mean() {
    return moments().mean();
  }

  @Override
  public double deviation() {
    return Math.sqrt(moments().variance());
  }

  @Override
  public Map<String, Double> parameters() {
    return new TreeMap<>(Map.of("m", m, "sigma", sigma));
  }

  @Override
  public int freedoms() {
    return 2;
  }

  @Override
  public Kernel moved(int way, double step) {
    return way == 0
        ? nearest(m + step * sigma, sigma, support)
        : nearest(m, sigma * Math.exp(step), support);
  }

  /** The density at m, which need not lie in the support. */
  double height() {
    return Normal.density(0) / (sigma * untruncated(support.from(), support.to()));
  }

  @Override
  public double mass(double from, double to) {
    boolean whole = from < support.from() + 1e-9 && to > support.to() - 1e-9;
    return whole ? 1 : untruncated(from, to) / untruncated(support.from(), support.to());
  }

  /** The mass from the support's start up to a delay, for a caller who asks often. */
  DoubleUnaryOperator cumulative() {
    double sign = 2 * m < support.from() + support.to() ? 1 : -1;
    double atStart = Normal.above(sign * (support.from() - m) / sigma);
    double factor = sign / untruncated(support.from(), support.to());
    return delay -> factor * (atStart - Normal.above(sign * (delay - m) / sigma));
  }

  private double untruncated(double from, double to) {
    return Normal.between((from - m) / sigma, (to - m) / sigma);
  }

  Moments moments() {
    return moments(new double[] {support.from(), support.to()}, new int[] {1});
  }

  /** Weighted by the stimuli observed at each delay; the mass is then the exposure. */
  Moments moments(Driver driver) {
    return moments(driver.delays, driver.seen);
  }

  private Moments moments(double[] edges, int[] weights) {
    double mass = 0;
    double first = 0;
    double second = 0;
    for (int i = 0; i + 1 < edges.length; i++) {
      double low = (edges[i] - m) / sigma;
      double high = (edges[i + 1] - m) / sigma;
      double share = Normal.between(low, high);
      double atLow = Normal.density(low);
      double atHigh = Normal.density(high);
      mass += weights[i] * share;
      first += weights[i] * (atLow - atHigh);
      second += weights[i] * (share + low * atLow - high * atHigh);
    }
    double mean = first / mass;
    return new Moments(
        mass / untruncated(support.from(), support.to()),
        m + sigma * mean,
        sigma * sigma * (second / mass - mean * mean));
  }

  /**
   * A kernel under which delays of this mean and variance are likelier, or this one.
   *
   * <p>With α profiled out, the M-step fits an exponential family, so it matches moments. The step
   * is taken in the natural parameters, where it is exact for a kernel that nothing cuts, and is
   * halved until it gains.
   */
  TruncatedGaussian towards(double mean, double variance, Driver driver, Moments now) {
    double precision = 1 / (sigma * sigma);
    double wanted = precision + 1 / Math.max(variance, 1e-12) - 1 / now.variance();
    double bounded =
        Math.max(
            Math.pow(MAX_SIGMA * support.width(), -2),
            Math.min(Math.pow(support.narrowest(), -2), wanted));
    double narrowing = bounded - precision;
    double tilt =
        (mean - now.mean()) * Math.max(1 / now.variance() + narrowing, 0.1 / now.variance());
    double toBeat = score(mean, variance, now.mass());
    for (double step = 1; step > 0.01; step /= 2) {
      double next = precision + step * narrowing;
      double centre = now.mean() + (precision * (m - now.mean()) + step * tilt) / next;
      TruncatedGaussian moved = nearest(centre, 1 / Math.sqrt(next), support);
      double exposure = moved.moments(driver).mass();
      if (exposure > 0 && moved.score(mean, variance, exposure) > toBeat) {
        return moved;
      }
    }
    return this;
  }

  /** The expected log-likelihood per caused event, up to a constant. */
  private double score(double mean, double variance, double exposure) {
    return Math.log(height() / exposure)
        - (variance + (mean - m) * (mean - m)) / (2 * sigma * sigma);
  }
}
