package io.neurodrip.core.responses;

import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * What followed one stimulus. Every figure of a response is made from these alone.
 *
 * @param judged how far the recording had to be complete for it
 * @param masked whether an artifact or a fault hid it
 * @param match null if it is masked, or no response has been found yet
 * @param standing of its label, after it
 * @param sites what each named site showed
 */
@API(status = API.Status.INTERNAL)
public record Trial(
    Stimulus stimulus,
    double judged,
    boolean masked,
    Evidence evidence,
    @Nullable Match match,
    Standing standing,
    List<Reading> sites) {
  /** A trial with no sites. */
  public Trial(
      Stimulus stimulus,
      double judged,
      boolean masked,
      Evidence evidence,
      @Nullable Match match,
      Standing standing) {
    this(stimulus, judged, masked, evidence, match, standing, List.of());
  }

  /**
   * What one site showed. What is not known is NaN.
   *
   * @param size as a share of the baseline's
   * @param amplitude of a muscle's sweep from peak to peak, in its readable unit
   * @param latency of the peak, or of the onset of a muscle's potential
   * @param present whether a muscle's potential stood out of the noise; null at any other site
   */
  public record Reading(
      String site,
      boolean masked,
      double size,
      double amplitude,
      double latency,
      @Nullable Boolean present) {
    static Reading of(String site, Trial trial) {
      Match match = trial.match;
      return new Reading(
          site,
          trial.masked,
          match == null ? Double.NaN : match.size,
          Double.NaN,
          match == null ? Double.NaN : Seconds.rounded(match.latency + match.delay),
          null);
    }
  }

  /**
   * As a share of the baseline's: that of its match, or else of its weakest site; NaN with neither.
   */
  public double size() {
    return match != null
        ? match.size
        : sites.stream()
            .filter(site -> site.present != null)
            .mapToDouble(Reading::size)
            .filter(Double::isFinite)
            .min()
            .orElse(Double.NaN);
  }

  Trial with(Standing ofLabel, List<Reading> readings) {
    return new Trial(stimulus, judged, masked, evidence, match, ofLabel, readings);
  }

  /**
   * Scores by templates of earlier trials, added up. With no response, each has a mean of 0
   * whatever came before it, so their sum over its own deviation is about normal.
   */
  public record Evidence(double sum, double variance) {
    public static final Evidence NONE = new Evidence(0, 0);

    Evidence plus(Evidence other) {
      return new Evidence(sum + other.sum, variance + other.variance);
    }

    double deviations() {
      return variance > 0 ? sum / Math.sqrt(variance) : 0;
    }

    Evidence transfer(StateTransfer state) {
      return new Evidence(state.real(sum), state.real(variance));
    }
  }

  /**
   * How a trial matched its label's atom.
   *
   * @param size as a share of the baseline's, at the latency that the response is believed to have
   * @param delay the seconds by which it was later than the baseline
   * @param latency of the baseline's peak
   * @param precision one over the variance of a size
   * @param sizes at shifts that lie {@code step} seconds apart, with no shift in the middle
   * @param activations the peaks of the atom's occurrences in the signal that was coded since the
   *     label's last trial, which runs from {@code from} to {@code to}
   */
  public record Match(
      double size,
      double delay,
      double latency,
      double precision,
      double step,
      double[] sizes,
      double from,
      double to,
      double[] activations) {

    private static final Match BLANK = new Match(0, 0, 0, 0, 0, new double[0], 0, 0, new double[0]);

    private Match transfer(StateTransfer state) {
      return new Match(
          state.real(size),
          state.real(delay),
          state.real(latency),
          state.real(precision),
          state.real(step),
          transfer(state, sizes),
          state.real(from),
          state.real(to),
          transfer(state, activations));
    }

    private static double[] transfer(StateTransfer state, double[] values) {
      double[] moved = Arrays.copyOf(values, state.integer(values.length));
      state.fill(moved);
      return moved;
    }
  }

  /** Saves or restores some trials, without their sites. */
  public static void transfer(StateTransfer state, Collection<Trial> trials) {
    state.items(
        trials,
        () -> new Trial(new Stimulus(0, ""), 0, false, Evidence.NONE, null, Standing.unwatched("")),
        one ->
            new Trial(
                new Stimulus(state.real(one.stimulus.onset()), state.text(one.stimulus.label())),
                state.real(one.judged),
                state.flag(one.masked),
                one.evidence.transfer(state),
                state.flag(one.match != null)
                    ? Objects.requireNonNullElse(one.match, Match.BLANK).transfer(state)
                    : null,
                one.standing.transfer(state)));
  }
}
