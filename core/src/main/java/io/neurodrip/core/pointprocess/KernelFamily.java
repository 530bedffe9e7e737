package io.neurodrip.core.pointprocess;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The shapes that a response can be given. */
public enum KernelFamily {
  TRUNCATED_GAUSSIAN,
  RAISED_COSINE,
  TRUNCATED_EXPONENTIAL;

  /** About the member with this mean and standard deviation. */
  Kernel near(double mean, double deviation, Support support) {
    return switch (this) {
      case TRUNCATED_GAUSSIAN -> TruncatedGaussian.nearest(mean, deviation, support);
      case RAISED_COSINE -> RaisedCosine.nearest(mean, deviation / RaisedCosine.SPREAD, support);
      case TRUNCATED_EXPONENTIAL -> TruncatedExponential.nearest(1 / deviation, support);
    };
  }

  /** Members of every width and place, close enough together that one lies near any other. */
  List<Kernel> spread(Support support) {
    Set<Kernel> kernels = new LinkedHashSet<>();
    double width = support.width();
    for (double deviation = width / 2; deviation > width / 64; deviation /= 1.7) {
      for (double mean = support.from(); mean <= support.to(); mean += deviation) {
        kernels.add(near(mean, deviation, support));
      }
    }
    return List.copyOf(kernels);
  }

  /** As the option spells it. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
