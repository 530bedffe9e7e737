package io.neurodrip.core.experiment;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.BitSet;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Learns how one label changes the power of one band over one span, and scores each trial for a
 * fall and for a rise.
 */
final class BandChange {
  private static final int MIN_TRIALS = 4;

  /**
   * The logarithm of a trial's ratio of powers is cut to this, so that no artifact outweighs the
   * rest.
   */
  private static final double MAX_LOG_RATIO = 3;

  /** A filter with more of its weight on faulty channels does not see its rhythm. */
  private static final double MAX_FAULTY_WEIGHT = 0.05;

  /** After so many such trials in a row, those channels are given up. */
  private static final int FAULTY_TRIALS = 3;

  /** One trial's covariances in the band, and its frames. */
  record Trial(
      double onset, double judged, Matrix before, Matrix during, CoarseTape.Stretch whole) {}

  /** The filter for a fall or for a rise, with what it has seen. */
  final class Direction {
    final int variant;
    final int sign;
    final PowerFilter filter = new PowerFilter(channels);
    final TimeFrequency seen = new TimeFrequency(span.windows);

    /**
     * The last trial's log ratio times the sign, or NaN if it saw none; and the log of its power
     * before the stimulus.
     */
    double value = Double.NaN;

    double loudness = Double.NaN;

    /** Whether the filter is fitted no more, as a watch follows it. */
    boolean standsStill;

    private Direction(int variant, int sign) {
      this.variant = variant;
      this.sign = sign;
    }

    Question question() {
      return question;
    }

    private Score score(Trial trial, boolean isWatched) {
      double ratio = Math.log(filter.power(trial.during) / filter.power(trial.before));
      boolean sees =
          filter.trials > 0
              && Double.isFinite(ratio)
              && filter.shareOn(trial.whole.faulty()) <= MAX_FAULTY_WEIGHT;
      double weight = sees ? Learning.weight(filter.trials) : 0;
      value = sees ? sign * Math.max(-MAX_LOG_RATIO, Math.min(MAX_LOG_RATIO, ratio)) : Double.NaN;
      loudness = Math.log(filter.power(trial.before));
      if (sees) {
        seen.add(filter.apply(trial.whole.frames()), weight);
      }
      return new Score(
          question,
          variant,
          trial.onset,
          trial.judged,
          0,
          1,
          sees ? value : 0,
          weight,
          sees ? weight * value : 0,
          place(isWatched));
    }

    private Place place(boolean isWatched) {
      return filter.trials == 0
          ? Place.UNKNOWN
          : new Place(
              filter.strongest().name(),
              "",
              span.span.from(),
              span.span.to(),
              sign,
              seen.looksLikeMuscle(band) ? PowerFilter.MUSCLE : filter.looksLike(),
              isWatched);
    }

    Picture picture() {
      return seen.picture(band, filter.map);
    }
  }

  final List<Direction> directions;
  private final Question question;
  private final Band band;
  private final PowerSpan span;
  private final List<Channel> channels;
  private Matrix before;
  private Matrix during;
  private int trials;
  private int faultyTrials;

  /** Its directions are the variants from {@code firstVariant} on. */
  BandChange(String label, Band band, PowerSpan span, int firstVariant, List<Channel> channels) {
    this.band = band;
    this.span = span;
    this.channels = channels;
    question = new Question(List.of(label), "", band);
    before = new Matrix(channels.size(), channels.size());
    during = new Matrix(channels.size(), channels.size());
    directions = List.of(new Direction(firstVariant, -1), new Direction(firstVariant + 1, 1));
  }

  /**
   * Scores a trial, and then learns from it. {@code watchSees} tells whether its label's watch
   * would see a loss.
   */
  void add(Trial trial, boolean watchSees, Consumer<Score> out) {
    directions.forEach(
        direction -> out.accept(direction.score(trial, watchSees && direction.standsStill)));
    double power = PowerFilter.trace(trial.before) + PowerFilter.trace(trial.during);
    if (power > 0) {
      before.add(1 / power, trial.before);
      during.add(1 / power, trial.during);
      trials++;
    }
    BitSet faulty = trial.whole.faulty();
    faultyTrials =
        directions.stream()
                .anyMatch(one -> !one.standsStill && one.filter.shareOn(faulty) > MAX_FAULTY_WEIGHT)
            ? faultyTrials + 1
            : 0;
    boolean givesUp = faultyTrials >= FAULTY_TRIALS;
    if (givesUp) {
      double[] kept =
          IntStream.range(0, channels.size()).mapToDouble(c -> faulty.get(c) ? 0 : 1).toArray();
      before = before.scaledRows(kept).scaledColumns(c -> kept[c]);
      during = during.scaledRows(kept).scaledColumns(c -> kept[c]);
    }
    List<Direction> due =
        directions.stream()
            .filter(
                one ->
                    !one.standsStill
                        && (givesUp || Learning.isDue(trials, one.filter.trials, MIN_TRIALS)))
            .toList();
    if (!due.isEmpty()) {
      var difference = PowerFilter.Difference.of(during, before, trials, channels);
      due.forEach(one -> one.filter.fit(difference, one.sign));
    }
  }

  void transfer(StateTransfer state) {
    before.transfer(state);
    during.transfer(state);
    trials = state.integer(trials);
    faultyTrials = state.integer(faultyTrials);
    for (Direction one : directions) {
      one.filter.transfer(state);
      one.seen.transfer(state);
      one.standsStill = state.flag(one.standsStill);
    }
  }
}
