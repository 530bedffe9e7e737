package io.neurodrip.core.statistics;

import java.util.Comparator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Ranks the indices in [from, to) by a value of each. Of equal ones, the earlier comes first. */
@API(status = API.Status.INTERNAL)
public final class Ranks {
  private Ranks() {}

  /** The index with the largest value. The range must not be empty. */
  public static int largest(int from, int to, IntToDoubleFunction value) {
    Comparator<Integer> ascending = Comparator.comparingDouble(value::applyAsDouble);
    return IntStream.range(from, to).boxed().max(ascending).orElseThrow();
  }

  /** All the indices, that with the largest value first. */
  public static int[] descending(int from, int to, IntToDoubleFunction value) {
    Comparator<Integer> descending = Comparator.comparingDouble(i -> -value.applyAsDouble(i));
    return IntStream.range(from, to).boxed().sorted(descending).mapToInt(i -> i).toArray();
  }
}
