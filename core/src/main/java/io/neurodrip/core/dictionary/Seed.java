package io.neurodrip.core.dictionary;

import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.statistics.Sorted;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoublePredicate;

/**
 * An atom that was made from a label's stimulus-locked average. It is bound to look driven on the
 * data that made it, so it is judged only on later data.
 *
 * @param onsets those of the stimuli that were averaged, ascending; they tell that data from other
 */
public record Seed(int atom, String label, List<Double> onsets) {
  /** How far after a stimulus the atom's peak is looked for. */
  public static final double REACH_SECONDS = 0.8;

  private static final double SAME_SECONDS = 0.005;

  public Seed {
    onsets = List.copyOf(onsets);
  }

  /** Where judging may start in a stretch with these ascending stimuli: 0 if they are others. */
  public double judgedFrom(double[] stimuli) {
    double[] used = onsets.stream().mapToDouble(Double::doubleValue).toArray();
    DoublePredicate wasUsed =
        t -> Sorted.countUpTo(used, t + SAME_SECONDS) > Sorted.countUpTo(used, t - SAME_SECONDS);
    long same = Arrays.stream(stimuli).filter(wasUsed).count();
    if (same == 0) {
      return 0;
    }
    double from = stimuli[0] - SAME_SECONDS;
    double to = stimuli[stimuli.length - 1] + SAME_SECONDS;
    long due =
        Math.min(stimuli.length, Arrays.stream(used).filter(t -> t > from && t < to).count());
    return 4 * same > due ? Seconds.rounded(used[used.length - 1] + 2 * REACH_SECONDS) : 0;
  }
}
