package io.neurodrip.core.decoding;

import java.util.Arrays;
import java.util.stream.IntStream;

/** From log likelihoods to probabilities, where all classes are equally likely beforehand. */
final class Softmax {
  private Softmax() {}

  static double[] of(double[] logs) {
    double largest = logs[best(logs)];
    double[] shares = Arrays.stream(logs).map(log -> Math.exp(log - largest)).toArray();
    double sum = Arrays.stream(shares).sum();
    return Arrays.stream(shares).map(share -> share / sum).toArray();
  }

  /** The index of the largest value, or of the first if several are equal. */
  static int best(double[] values) {
    return IntStream.range(0, values.length)
        .reduce((best, next) -> values[next] > values[best] ? next : best)
        .orElseThrow();
  }

  /** The log odds of one class against all the others. */
  static double logOdds(double[] logs, int kind) {
    double[] others =
        IntStream.range(0, logs.length).filter(k -> k != kind).mapToDouble(k -> logs[k]).toArray();
    return logs[kind] - others[best(others)] + Math.log(of(others)[best(others)]);
  }

  /** As {@link Scorer.Scores#score} defines it. */
  static double score(double[] logs) {
    return logOdds(logs, logs.length == 2 ? 1 : best(logs));
  }
}
