package io.neurodrip.core.decoding;

import io.neurodrip.core.BadInputException;
import java.util.List;

/** How many clean trials of each class a training needs. */
final class TrialCounts {
  public static final int LEAST_EVOKED = 10;
  static final int LEAST_RHYTHM = 4;

  private TrialCounts() {}

  public static void require(List<String> classes, int[] counts, int least) {
    for (int kind = 0; kind < counts.length; kind++) {
      if (counts[kind] < least) {
        throw new BadInputException(
            "too few trials: class %s has %s clean ones, and needs %s"
                .formatted(classes.get(kind), counts[kind], least));
      }
    }
  }
}
