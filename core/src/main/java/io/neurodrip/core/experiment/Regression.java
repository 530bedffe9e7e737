package io.neurodrip.core.experiment;

import io.neurodrip.core.simd.Matrix;
import io.neurodrip.core.state.StateTransfer;
import java.util.stream.Stream;

/**
 * The running, weighted regression of every value of a trial on one number, by Welford's updates.
 */
final class Regression {
  /**
   * The trials' mean, their products with the number, and their squares; the last two about the
   * means.
   */
  final Matrix mean;

  final Matrix products;
  private final Matrix squares;
  int trials;
  double meanNumber;
  private double numberSquares;
  private double weight;
  private double squaredWeights;

  Regression(int frames, int channels) {
    mean = new Matrix(frames, channels);
    products = new Matrix(frames, channels);
    squares = new Matrix(frames, channels);
  }

  /** Takes a trial and its number, each less the present mean. */
  void add(Matrix deviation, double excess, double trialWeight) {
    trials++;
    weight += trialWeight;
    squaredWeights += trialWeight * trialWeight;
    double share = trialWeight / weight;
    double kept = trialWeight * (1 - share);
    mean.add(share, deviation);
    meanNumber += share * excess;
    products.add(kept * excess, deviation);
    squares.add(
        kept,
        Matrix.of(mean.rows, mean.columns, (t, c) -> deviation.get(t, c) * deviation.get(t, c)));
    numberSquares += kept * excess * excess;
  }

  /** The standard deviation of the numbers. */
  double spread() {
    return Math.sqrt(numberSquares / weight);
  }

  double slope(int frame, int channel) {
    return products.get(frame, channel) / numberSquares;
  }

  /** The standard error of a slope. */
  double error(int frame, int channel) {
    double residual =
        Math.max(
            0, squares.get(frame, channel) - slope(frame, channel) * products.get(frame, channel));
    return Math.sqrt(residual / numberSquares / Math.max(1, weight * weight / squaredWeights - 2));
  }

  /** A slope in standard errors; 0 on a flat channel. */
  double t(int frame, int channel) {
    return error(frame, channel) > 0 ? slope(frame, channel) / error(frame, channel) : 0;
  }

  /** The value that a trial with some number is expected to have. */
  double at(double number, int frame, int channel) {
    return mean.get(frame, channel) + (number - meanNumber) * slope(frame, channel);
  }

  void transfer(StateTransfer state) {
    Stream.of(mean, products, squares).forEach(sums -> sums.transfer(state));
    trials = state.integer(trials);
    meanNumber = state.real(meanNumber);
    numberSquares = state.real(numberSquares);
    weight = state.real(weight);
    squaredWeights = state.real(squaredWeights);
  }
}
