package io.neurodrip.core.experiment;

import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.Unit;
import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Ranks;
import io.neurodrip.core.statistics.Student;
import java.util.List;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Learns how the response that is locked in phase changes with a number, and scores each trial for
 * that.
 *
 * <p>The filter is the regression's slope over channels and time. It is whitened by one covariance
 * over channels and one over time, and its weak components are faded by cubing its singular values.
 * A trial's evidence is its match times its number, each less the mean so far. If the numbers say
 * nothing of the signal, that has a mean of 0.
 */
final class EvokedEffect {
  private static final int MIN_TRIALS = 8;

  /** That over channels is this, and their number over that of the trials. */
  private static final double CHANNEL_SHRINKAGE = 0.05;

  private static final double TIME_SHRINKAGE = 0.2;

  /** The effect's span is as far as it stays over this share of its largest t. */
  private static final double SPAN_SHARE = 0.5;

  /** The place is sought in sums over so many frames to either side. */
  private static final int PLACE_REACH = 2;

  private static final double USUAL_TRIALS = 50;

  /**
   * A filter whose matches have a variance of about 1, and the channel and the frames at which the
   * effect is measured.
   */
  private record Filter(Matrix weights, int channel, int first, int end, int sign, int trials) {
    Filter transfer(StateTransfer state) {
      return new Filter(
          weights.transfer(state),
          state.integer(channel),
          state.integer(first),
          state.integer(end),
          state.integer(sign),
          state.integer(trials));
    }
  }

  private final Question question;
  private final EpochFrames frames;
  private final List<Channel> channels;
  private final Regression regression;
  private final Matrix overChannels;
  private final Matrix overTime;
  private double usualLogPower;
  private Filter filter;

  /** A new filter waits until the trials no longer share signal with those that made it. */
  private Filter next;

  private double nextFrom = Double.POSITIVE_INFINITY;

  EvokedEffect(Question question, EpochFrames frames, List<Channel> channels) {
    this.question = question;
    this.frames = frames;
    this.channels = channels;
    regression = new Regression(frames.count, channels.size());
    overChannels = new Matrix(channels.size(), channels.size());
    overTime = new Matrix(frames.count, frames.count);
    filter = new Filter(new Matrix(frames.count, channels.size()), 0, 0, 1, 1, 0);
    next = new Filter(new Matrix(frames.count, channels.size()), 0, 0, 1, 1, 0);
  }

  /** Scores a trial, and then learns from it. */
  Score add(CoarseTape.Stretch trial, double number, double onset, double judged) {
    if (onset >= nextFrom) {
      filter =
          new Filter(
              next.weights.scaled(1), next.channel, next.first, next.end, next.sign, next.trials);
      nextFrom = Double.POSITIVE_INFINITY;
    }
    Matrix deviation =
        trial
            .frames()
            .scaled(1)
            .add(-1, regression.mean)
            .scaledColumns(c -> trial.faulty().get(c) ? 0 : 1);
    double excess = number - regression.meanNumber;
    double logPower = Math.log(Math.max(1e-20, deviation.dot(deviation)));
    usualLogPower += (logPower - usualLogPower) / Math.min(USUAL_TRIALS, regression.trials + 1);
    // A loud trial counts for less, whatever its number is.
    double quiet = Math.min(1, Math.exp(usualLogPower - logPower));
    double weight = Learning.weight(filter.trials);
    Score score =
        new Score(
            question,
            0,
            onset,
            judged,
            question.isContrast() && number == 0 ? 1 : 0,
            excess,
            filter.sign
                * IntStream.range(filter.first, filter.end)
                    .mapToDouble(t -> deviation.get(t, filter.channel))
                    .average()
                    .orElseThrow(),
            quiet * weight * weight,
            weight > 0
                ? weight
                    * Math.sqrt(quiet)
                    * filter.weights.dot(deviation)
                    * excess
                    / regression.spread()
                : 0,
            place());
    learn(deviation, excess, quiet, onset);
    return score;
  }

  private void learn(Matrix deviation, double excess, double weight, double onset) {
    if (regression.trials > 0) {
      Matrix turned = deviation.transposed();
      overChannels.add(weight, turned.times(deviation));
      overTime.add(weight, deviation.times(turned));
    }
    regression.add(deviation, excess, weight);
    if (Double.isInfinite(nextFrom)
        && regression.spread() > 0
        && Learning.isDue(regression.trials, next.trials, MIN_TRIALS)) {
      fit()
          .ifPresent(
              weights -> {
                next = locate(weights);
                nextFrom = onset + frames.seconds();
              });
    }
  }

  /** There is no filter for a flat signal. */
  private Optional<Matrix> fit() {
    double few = 1.0 / regression.trials;
    Matrix space =
        Learning.whitener(
            overChannels, CHANNEL_SHRINKAGE + channels.size() * few, c -> channels.get(c).type());
    Matrix time = Learning.whitener(overTime, TIME_SHRINKAGE + few, t -> "");
    Matrix white =
        unit(
            time.times(regression.products.scaled(1 / regression.spread()))
                .times(space.transposed()));
    Matrix weights =
        unit(
            time.transposed()
                .times(unit(white.times(white.transposed()).times(white)))
                .times(space));
    double power = IntStream.range(0, overTime.rows).mapToDouble(t -> overTime.get(t, t)).sum();
    double variance =
        weights.dot(overTime.scaled(1 / power).times(weights).times(overChannels)) * few;
    return variance > 0 ? Optional.of(weights.scaled(1 / Math.sqrt(variance))) : Optional.empty();
  }

  private static Matrix unit(Matrix matrix) {
    return matrix.scaled(1 / Math.sqrt(matrix.dot(matrix)));
  }

  private Filter locate(Matrix weights) {
    Matrix around =
        Matrix.of(
                frames.count,
                frames.count,
                (a, b) -> Math.max(0, PLACE_REACH + 1 - Math.abs(a - b)))
            .times(Matrix.of(frames.count, channels.size(), regression::t));
    int best =
        Ranks.largest(
            0,
            around.rows * around.columns,
            i -> Math.abs(around.get(i / around.columns, i % around.columns)));
    int channel = best % around.columns;
    int first = best / around.columns;
    int end = first + 1;
    double top = around.get(first, channel);
    while (first > 0 && around.get(first - 1, channel) / top > SPAN_SHARE) {
      first--;
    }
    while (end < frames.count && around.get(end, channel) / top > SPAN_SHARE) {
      end++;
    }
    return new Filter(weights, channel, first, end, top < 0 ? -1 : 1, regression.trials);
  }

  private Place place() {
    Channel channel = channels.get(filter.channel);
    return filter.trials == 0
        ? Place.UNKNOWN
        : new Place(
            channel.name(),
            Unit.readable(channel.unit()).base(),
            Seconds.rounded(frames.time(filter.first - 0.5)),
            Seconds.rounded(frames.time(filter.end - 0.5)),
            filter.sign,
            "",
            false);
  }

  Optional<Picture> picture() {
    if (filter.trials == 0) {
      return Optional.empty();
    }
    int channel = filter.channel;
    double high = question.isContrast() ? 1 : regression.meanNumber + regression.spread();
    double low = question.isContrast() ? 0 : regression.meanNumber - regression.spread();
    double errors = Student.quantile(regression.trials - 2);
    return Optional.of(
        new Picture.Waves(
            frames.time(0),
            frames.step,
            wave(t -> regression.at(high, t, channel)),
            wave(t -> regression.at(low, t, channel)),
            wave(t -> regression.slope(t, channel)),
            wave(t -> errors * regression.error(t, channel)),
            IntStream.range(0, channels.size())
                .mapToDouble(
                    c ->
                        IntStream.range(filter.first, filter.end)
                            .mapToDouble(t -> regression.slope(t, c))
                            .average()
                            .orElseThrow())
                .toArray()));
  }

  private double[] wave(IntToDoubleFunction value) {
    return IntStream.range(0, frames.count).mapToDouble(value).toArray();
  }

  void transfer(StateTransfer state) {
    regression.transfer(state);
    overChannels.transfer(state);
    overTime.transfer(state);
    usualLogPower = state.real(usualLogPower);
    filter = filter.transfer(state);
    next = next.transfer(state);
    nextFrom = state.real(nextFrom);
  }
}
