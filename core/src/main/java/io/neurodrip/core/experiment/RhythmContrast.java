package io.neurodrip.core.experiment;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/**
 * Learns how the power of each band over one span differs between two labels, and scores each trial
 * for that.
 */
final class RhythmContrast {
  private static final int MIN_TRIALS = 3;

  /** The logarithm of a trial's power is kept this near to the usual. */
  private static final double MAX_LOG_RATIO = 3;

  /** One band. */
  private final class Part {
    /** The trials' covariances, each over its trace, summed for each label. */
    final List<Matrix> sums =
        List.of(
            new Matrix(channels.size(), channels.size()),
            new Matrix(channels.size(), channels.size()));

    PowerFilter filter = new PowerFilter(channels);

    /** +1 if the first label has more power under the filter, and −1 if it has less. */
    int sign = 1;

    /** The mean of the trials' log traces, and that of their values. */
    final double[] means = new double[2];

    /**
     * The log of the power that a trial with the usual trace has under the filter, less that
     * trace's.
     */
    double level;

    void fit() {
      var difference =
          PowerFilter.Difference.of(
              sums.get(0).scaled(1.0 / counts[0]),
              sums.get(1).scaled(1.0 / counts[1]),
              trials(),
              channels);
      PowerFilter other = new PowerFilter(channels);
      boolean hasMore = filter.fit(difference, 1) >= other.fit(difference, -1);
      filter = hasMore ? filter : other;
      sign = hasMore ? 1 : -1;
      level = Math.log((filter.power(sums.get(0)) + filter.power(sums.get(1))) / trials());
    }
  }

  private final Question question;
  private final PowerSpan span;
  private final int variant;
  private final List<Channel> channels;
  private final List<Part> parts = new ArrayList<>();
  private final int[] counts = new int[2];
  private double last = Double.NEGATIVE_INFINITY;

  RhythmContrast(Question question, PowerSpan span, int variant, List<Channel> channels) {
    this.question = question;
    this.span = span;
    this.variant = variant;
    this.channels = channels;
  }

  private int trials() {
    return counts[0] + counts[1];
  }

  private void make() {
    while (parts.size() < span.bands.size()) {
      parts.add(new Part());
    }
  }

  /**
   * Scores a trial of the first label or the second, unless the span of the one before reaches it.
   * It then learns from it.
   */
  void add(int side, double onset, double judged, Consumer<Score> out) {
    boolean hasRoom = Double.isFinite(last) && onset - last > span.span.to();
    last = onset;
    Optional<CoarseTape.Stretch> trial = hasRoom ? span.after(onset) : Optional.empty();
    if (trial.isEmpty()) {
      return;
    }
    make();
    double share = trials() == 0 ? 0 : (double) counts[0] / trials();
    counts[side]++;
    for (int b = 0; b < parts.size(); b++) {
      Part part = parts.get(b);
      Matrix covariance = span.covariance(trial.get().frames(), b);
      double trace = Math.max(1e-30, PowerFilter.trace(covariance));
      double logPower = Math.log(part.filter.power(covariance)) - part.level - part.means[0];
      boolean sees = part.filter.trials > 0 && Double.isFinite(logPower);
      double weight = sees ? Learning.weight(part.filter.trials) : 0;
      double deviation =
          sees ? Math.max(-MAX_LOG_RATIO, Math.min(MAX_LOG_RATIO, logPower - part.means[1])) : 0;
      double excess = 1 - side - share;
      out.accept(
          new Score(
              question.in(span.bands.get(b)),
              variant,
              onset,
              judged,
              side,
              excess,
              part.sign * deviation,
              weight,
              weight * excess * part.sign * deviation,
              sees
                  ? new Place(
                      part.filter.strongest().name(),
                      "",
                      span.span.from(),
                      span.span.to(),
                      part.sign,
                      part.filter.looksLike(),
                      false)
                  : Place.UNKNOWN));
      part.means[0] += (Math.log(trace) - part.means[0]) / trials();
      part.means[1] += deviation / Math.max(1, trials() / 2.0);
      part.sums.get(side).add(1 / trace, covariance);
      if (Math.min(counts[0], counts[1]) >= MIN_TRIALS
          && Learning.isDue(trials(), part.filter.trials, 0)) {
        part.fit();
      }
    }
  }

  void transfer(StateTransfer state) {
    state.fill(counts);
    last = state.real(last);
    if (trials() > 0) {
      make();
    }
    for (Part part : parts) {
      part.sums.forEach(sum -> sum.transfer(state));
      part.filter.transfer(state);
      part.sign = state.integer(part.sign);
      state.fill(part.means);
      part.level = state.real(part.level);
    }
  }
}
