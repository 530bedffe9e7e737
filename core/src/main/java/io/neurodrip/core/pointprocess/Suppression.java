package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Interval;
import org.jspecify.annotations.Nullable;

/**
 * How far a label lowers an atom's rate for a time. The intensity is the baseline times 1 − share
 * over those delays, so it stays positive.
 *
 * @param share of the baseline rate that is lost
 * @param from the first delay after the stimulus, in seconds, and {@code to} the last
 * @param p for the hypothesis that the label lowers the rate at no delay
 * @param found whether p is a discovery, at a false discovery rate of 5% over atoms and labels
 * @param rebound a rise that follows; null if none stands out
 */
public record Suppression(
    double share,
    Interval shareInterval,
    double from,
    double to,
    double p,
    boolean found,
    @Nullable Rebound rebound) {
  /** A rise of the rate, by a {@code share} of the baseline. */
  public record Rebound(double share, double from, double to) {}

  Suppression judged(double cutoff) {
    return new Suppression(share, shareInterval, from, to, p, p <= cutoff && share > 0, rebound);
  }
}
