package io.neurodrip.connectors.wire;

import java.util.List;
import org.apiguardian.api.API;

/** The lists of {@link AnswerRecords}, as {@link Binding} reads them. */
@API(status = API.Status.INTERNAL)
public record AnswerRecord(
    List<Rhythm> rhythms, List<Contrast> contrasts, List<Covariate> covariates) {
  /** A change of a band's power: by a label, or from one label of a contrast to the other. */
  public record Rhythm(
      String label,
      List<Double> band,
      double change,
      Binding.Bounds changeCi,
      double from,
      double to,
      String channel,
      double p,
      boolean watched,
      String looksLike) {}

  /**
   * The first label's response less the second's. {@code trials} is empty where only atoms were
   * contrasted.
   */
  public record Contrast(
      List<String> labels,
      List<Integer> trials,
      double size,
      Binding.Bounds sizeCi,
      String unit,
      String channel,
      double from,
      double to,
      double p,
      int settledAfter,
      int moreTrials,
      List<Rhythm> rhythms,
      List<Atom> atoms) {}

  /** The same for an atom's α. */
  public record Atom(int atom, double size, Binding.Bounds sizeCi, double p) {}

  /**
   * The slope of a label's response on a number, or that of an atom's α; {@code atom} is −1 for the
   * former.
   */
  public record Covariate(
      String label,
      String name,
      int atom,
      int trials,
      double slope,
      Binding.Bounds slopeCi,
      String unit,
      String channel,
      double from,
      double to,
      double p,
      int settledAfter,
      int moreTrials) {}
}
