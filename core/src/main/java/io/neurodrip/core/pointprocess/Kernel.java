package io.neurodrip.core.pointprocess;

import java.util.Map;

/** How a response is spread over the delays of its support, where it has a mass of 1. */
sealed interface Kernel permits TruncatedGaussian, RaisedCosine, TruncatedExponential {
  /** At a delay within the support. */
  double density(double delay);

  /** The mass between two delays within the support. */
  double mass(double from, double to);

  double mean();

  double deviation();

  Map<String, Double> parameters();

  /** How many ways it can change. */
  int freedoms();

  /** The nearest allowed kernel to this one changed in one way; a step of 1 is a clear change. */
  Kernel moved(int way, double step);
}
