package io.neurodrip.core.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * How well trials of any number of classes were told apart. What cannot be measured is NaN.
 *
 * @param auc the mean over the classes that have trials, each against the others
 * @param balanced the mean of those classes' shares of right decisions
 */
@API(status = API.Status.INTERNAL)
public record Accuracy(double auc, double balanced) {
  /** Measures the accuracy when each trial is taken for its likeliest class. */
  static Accuracy of(List<double[]> probabilities, int[] kinds, int classes) {
    return of(
        probabilities, kinds, probabilities.stream().mapToInt(Softmax::best).toArray(), classes);
  }

  /** Measures some decisions; {@code decided} is −1 for a trial that was assigned to no class. */
  public static Accuracy of(List<double[]> probabilities, int[] kinds, int[] decided, int classes) {
    List<Accuracy> each = new ArrayList<>();
    IntStream present = Arrays.stream(kinds).filter(one -> one >= 0 && one < classes);
    for (int k : present.distinct().sorted().toArray()) {
      int[] own = IntStream.range(0, kinds.length).filter(i -> kinds[i] == k).toArray();
      IntStream others = IntStream.range(0, kinds.length).filter(i -> kinds[i] != k);
      IntToDoubleFunction score = i -> probabilities.get(i)[k];
      double[] ownScores = Arrays.stream(own).mapToDouble(score).toArray();
      double auc = Performance.of(others.mapToDouble(score).toArray(), ownScores).auc();
      double right = (double) Arrays.stream(own).filter(i -> decided[i] == k).count();
      each.add(new Accuracy(auc, right / own.length));
    }
    return new Accuracy(
        each.stream().mapToDouble(Accuracy::auc).average().orElse(Double.NaN),
        each.stream().mapToDouble(Accuracy::balanced).average().orElse(Double.NaN));
  }
}
