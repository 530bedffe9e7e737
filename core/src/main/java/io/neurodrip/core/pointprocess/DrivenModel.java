package io.neurodrip.core.pointprocess;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * An atom's intensity, λ(t) = baseline + Σₚ αₚ Σᵢ κₚ(t − sₚᵢ).
 *
 * @param nll the negative log-likelihood, over the observed time alone
 */
record DrivenModel(double baseline, List<Drive> drives, double nll) {
  private static final double TOLERANCE = 1e-4;
  private static final double ROUGH_TOLERANCE = 1e-3;
  private static final int MAX_ITERATIONS = 1000;

  /** A drive that explains fewer events than this has died, and EM would never end it. */
  private static final double EXTINCT = 0.01;

  /** A model that was fitted in another way, with its likelihood for some events. */
  static DrivenModel of(
      double[] events, double observedSeconds, double baseline, List<Drive> drives) {
    double[] intensity = new double[events.length];
    Arrays.fill(intensity, baseline);
    double expected = baseline * observedSeconds;
    for (Drive drive : drives) {
      Driver.Pairs pairs = drive.driver().pairs(events);
      for (int i = 0; i < pairs.event().length; i++) {
        intensity[pairs.event()[i]] += drive.alpha() * drive.kernel().density(pairs.delay()[i]);
      }
      expected += drive.alpha() * drive.driver().exposure(drive.kernel()::mass);
    }
    return new DrivenModel(
        baseline, drives, expected - Arrays.stream(intensity).map(Math::log).sum());
  }

  /** Fits some events by EM, at least one and all of them observed, from Gaussian start values. */
  static DrivenModel fit(double[] events, double observedSeconds, List<Drive> start) {
    return fit(events, observedSeconds, start, -1, TOLERANCE);
  }

  /** The same, for a model that only has to be close. */
  static DrivenModel fitRoughly(double[] events, double observedSeconds, List<Drive> start) {
    return fit(events, observedSeconds, start, -1, ROUGH_TOLERANCE);
  }

  /** Roughly too, with the α of the drive at one index held at its start value. */
  static DrivenModel fit(double[] events, double observedSeconds, List<Drive> start, int held) {
    return fit(events, observedSeconds, start, held, ROUGH_TOLERANCE);
  }

  private static DrivenModel fit(
      double[] events, double observedSeconds, List<Drive> start, int held, double tolerance) {
    List<Share> shares =
        IntStream.range(0, start.size())
            .mapToObj(d -> new Share(start.get(d), events, d == held))
            .toList();
    double explained = shares.stream().mapToDouble(Share::expected).sum();
    double baseline = Math.max(events.length - explained, 0.1 * events.length) / observedSeconds;
    double[] intensity = new double[events.length];
    double previous = Double.POSITIVE_INFINITY;
    for (int iteration = 0; ; iteration++) {
      Arrays.fill(intensity, baseline);
      double nll = baseline * observedSeconds;
      for (Share share : shares) {
        share.addTo(intensity);
        nll += share.expected();
      }
      double spontaneous = 0;
      // A logarithm is dear, and a product of eight intensities is still far within a double.
      for (int from = 0; from < intensity.length; from += 8) {
        double product = 1;
        for (int e = from; e < Math.min(from + 8, intensity.length); e++) {
          product *= intensity[e];
          intensity[e] = 1 / intensity[e];
          spontaneous += baseline * intensity[e];
        }
        nll -= Math.log(product);
      }
      if (Math.abs(previous - nll) < tolerance || iteration == MAX_ITERATIONS) {
        return new DrivenModel(baseline, shares.stream().map(Share::drive).toList(), nll);
      }
      previous = nll;
      baseline = Math.max(spontaneous, 1e-9) / observedSeconds;
      for (Share share : shares) {
        share.update(intensity);
      }
    }
  }

  /** Its drives, with that at one index replaced. */
  List<Drive> drivesWith(int index, Drive other) {
    List<Drive> changed = new ArrayList<>(drives);
    changed.set(index, other);
    return changed;
  }

  /** One drive while it is being fitted. */
  private static final class Share {
    private final Driver driver;
    private final boolean isHeld;
    private final int[] event;
    private final double[] delay;
    private final double[] added;
    private double alpha;
    private TruncatedGaussian kernel;
    private TruncatedGaussian.Moments moments;

    Share(Drive start, double[] events, boolean isHeld) {
      this.isHeld = isHeld;
      driver = start.driver();
      Driver.Pairs pairs = driver.pairs(events);
      event = pairs.event();
      delay = pairs.delay();
      added = new double[delay.length];
      kernel = (TruncatedGaussian) start.kernel();
      moments = kernel.moments(driver);
      alpha = moments.mass() > 1e-9 ? start.alpha() : 0;
    }

    Drive drive() {
      return new Drive(driver, alpha, kernel);
    }

    double expected() {
      return alpha * moments.mass();
    }

    void addTo(double[] intensity) {
      double height = alpha * kernel.height();
      double curvature = -0.5 / (kernel.sigma() * kernel.sigma());
      for (int i = 0; alpha > 0 && i < delay.length; i++) {
        double off = delay[i] - kernel.m();
        added[i] = height * Math.exp(curvature * off * off);
        intensity[event[i]] += added[i];
      }
    }

    void update(double[] reciprocalIntensity) {
      double caused = 0;
      double first = 0;
      double second = 0;
      for (int i = 0; alpha > 0 && i < delay.length; i++) {
        double responsibility = added[i] * reciprocalIntensity[event[i]];
        caused += responsibility;
        first += responsibility * delay[i];
        second += responsibility * delay[i] * delay[i];
      }
      if (caused < EXTINCT) {
        alpha = isHeld ? alpha : 0;
        return;
      }
      double mean = first / caused;
      kernel = kernel.towards(mean, second / caused - mean * mean, driver, moments);
      moments = kernel.moments(driver);
      alpha = isHeld ? alpha : caused / moments.mass();
    }
  }
}
