package io.neurodrip.core.decoding.internal;

import io.neurodrip.core.decoding.Performance;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * How well trials of any number of classes were told apart. What cannot be measured is NaN.
 *
 * @param auc the mean over the classes that have trials, each against the others
 * @param balanced the mean of those classes' shares of right decisions
 */
public record Accuracy(double auc, double balanced) {
  /** Each trial is taken for its likeliest class. */
  static Accuracy of(List<double[]> probabilities, int[] kinds, int classes) {
    return of(
        probabilities, kinds, probabilities.stream().mapToInt(Softmax::best).toArray(), classes);
  }

  /** {@code decided} is −1 for a trial that was taken for none. */
  public static Accuracy of(List<double[]> probabilities, int[] kinds, int[] decided, int classes) {
    List<Accuracy> each = new ArrayList<>();
    for (int k :
        IntStream.range(0, classes)
            .filter(one -> Arrays.stream(kinds).anyMatch(kind -> kind == one))
            .toArray()) {
      Map<Boolean, List<Integer>> sides =
          IntStream.range(0, kinds.length)
              .boxed()
              .collect(Collectors.partitioningBy(i -> kinds[i] == k));
      Function<Boolean, double[]> scores =
          own ->
              sides.getOrDefault(own, List.of()).stream()
                  .mapToDouble(i -> probabilities.get(i)[k])
                  .toArray();
      each.add(
          new Accuracy(
              Performance.of(scores.apply(false), scores.apply(true)).auc(),
              sides.getOrDefault(true, List.of()).stream()
                  .mapToInt(i -> decided[i] == k ? 1 : 0)
                  .average()
                  .orElseThrow()));
    }
    return new Accuracy(
        each.stream().mapToDouble(Accuracy::auc).average().orElse(Double.NaN),
        each.stream().mapToDouble(Accuracy::balanced).average().orElse(Double.NaN));
  }
}
