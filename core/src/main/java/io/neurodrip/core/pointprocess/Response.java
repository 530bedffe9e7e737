package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Interval;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one label, or one atom, drives an atom. What cannot be estimated is NaN.
 *
 * @param sourceAtom the atom that drives, or −1 for stimuli
 * @param stimuli how many fell in the window
 * @param alpha extra events per stimulus
 * @param latency the kernel's mean on its support
 * @param jitter the kernel's standard deviation on its support
 * @param p for the hypothesis that this label adds nothing to the others
 * @param driven whether p is a discovery, at a false discovery rate of 5% over atoms and labels
 * @param parameters the kernel's own, by name
 * @param suppression how the label lowers the atom's rate; null if that cannot be estimated
 */
public record Response(
    String label,
    int sourceAtom,
    int stimuli,
    KernelFamily kernel,
    double alpha,
    Interval alphaInterval,
    double latency,
    Interval latencyInterval,
    double jitter,
    double p,
    boolean driven,
    Map<String, Double> parameters,
    Histogram histogram,
    RateChange rates,
    @Nullable Suppression suppression) {

  /** With no suppression. */
  public Response(
      String label,
      int sourceAtom,
      int stimuli,
      KernelFamily kernel,
      double alpha,
      Interval alphaInterval,
      double latency,
      Interval latencyInterval,
      double jitter,
      double p,
      boolean driven,
      Map<String, Double> parameters,
      Histogram histogram,
      RateChange rates) {
    this(
        label,
        sourceAtom,
        stimuli,
        kernel,
        alpha,
        alphaInterval,
        latency,
        latencyInterval,
        jitter,
        p,
        driven,
        parameters,
        histogram,
        rates,
        null);
  }

  Response with(@Nullable Suppression fitted) {
    return new Response(
        label,
        sourceAtom,
        stimuli,
        kernel,
        alpha,
        alphaInterval,
        latency,
        latencyInterval,
        jitter,
        p,
        driven,
        parameters,
        histogram,
        rates,
        fitted);
  }

  /** With no response there is no latency, so its interval would only mislead. */
  Response judged(double cutoff, double suppressionCutoff) {
    boolean found = p <= cutoff && alpha > 0;
    return new Response(
        label,
        sourceAtom,
        stimuli,
        kernel,
        alpha,
        alphaInterval,
        latency,
        found ? latencyInterval : Interval.UNKNOWN,
        jitter,
        p,
        found,
        parameters,
        histogram,
        rates,
        suppression == null ? null : suppression.judged(suppressionCutoff));
  }
}
