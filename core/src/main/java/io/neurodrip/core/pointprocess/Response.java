package io.neurodrip.core.pointprocess;

import java.util.Map;

/**
 * How one label drives one atom. What cannot be estimated is NaN.
 *
 * @param stimuli how many fell in the window
 * @param alpha extra events per stimulus
 * @param latency the kernel's mean on its support
 * @param jitter the kernel's standard deviation on its support
 * @param p for the hypothesis that this label adds nothing to the others
 * @param driven whether p is a discovery, at a false discovery rate of 5% over atoms and labels
 * @param parameters the kernel's own, by name
 */
public record Response(
    String label,
    int stimuli,
    String kernel,
    double alpha,
    double latency,
    double jitter,
    double p,
    boolean driven,
    Map<String, Double> parameters) {
  Response judged(double cutoff) {
    return new Response(
        label, stimuli, kernel, alpha, latency, jitter, p, p <= cutoff && alpha > 0, parameters);
  }
}
