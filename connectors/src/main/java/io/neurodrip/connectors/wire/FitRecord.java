package io.neurodrip.connectors.wire;

import java.util.List;
import org.apiguardian.api.API;

/** A record of the topic {@code intensities}, as {@link Binding} reads it: one window's fit. */
@API(status = API.Status.INTERNAL)
public record FitRecord(
    String dictionary, double start, double end, double observed, List<Atom> atoms) {
  /** One atom, with each label's effect on it. */
  public record Atom(int atom, List<Driver> drivers) {}

  /**
   * The effect of a label, or of another atom.
   *
   * @param sourceAtom −1 for a label
   */
  public record Driver(
      String label,
      int sourceAtom,
      boolean driven,
      double alpha,
      Binding.Bounds alphaCi,
      double latency,
      Binding.Bounds latencyCi) {}
}
