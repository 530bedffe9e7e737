package io.neurodrip.core.recording;

import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.apiguardian.api.API;

/**
 * Keeps what is stored per label within a bound. Markers that come once, such as typed comments,
 * may be any number, and must never shut out a label that matters.
 */
@API(status = API.Status.INTERNAL)
public final class LabelSlots {
  private LabelSlots() {}

  /**
   * Returns whether a label has a slot or can have one, for which it may drop the label of least
   * worth. One whose worth is infinite is never dropped.
   */
  public static <T> boolean admit(
      Map<String, T> slots, String label, long capacity, ToDoubleFunction<T> worth) {
    if (slots.size() < capacity || slots.containsKey(label)) {
      return true;
    }
    Optional<Map.Entry<String, T>> least =
        slots.entrySet().stream()
            .min(Comparator.comparingDouble(slot -> worth.applyAsDouble(slot.getValue())))
            .filter(slot -> Double.isFinite(worth.applyAsDouble(slot.getValue())));
    least.ifPresent(slot -> slots.remove(slot.getKey()));
    return least.isPresent();
  }

  /** The worth of a label that has had so many stimuli, of which the last was so long ago. */
  public static double worth(int stimuli, double secondsAgo) {
    return stimuli / (1 + Math.max(0, secondsAgo));
  }
}
