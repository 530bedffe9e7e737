package io.neurodrip.core.detection;

import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.util.List;

/** Takes what a {@link Detector} finds. Each result is final, and comes once. */
public interface Findings {
  /** In order of onset. */
  void activation(Activation activation);

  /** Whether to look for {@link #provisional} activations. It must not change. */
  default boolean wantsProvisional() {
    return false;
  }

  /**
   * An activation as it stands at a quarter of the lag. The final ones may differ, and a later mask
   * may overrule it.
   */
  default void provisional(Activation activation) {}

  /** A long mask comes in pieces of about a second. */
  void mask(Mask mask);

  /** A non-zero code, before merging and masking; the atom starts at that conditioned sample. */
  default void code(long position, int atom, float value) {}

  /**
   * Whether a whitened dictionary is to gain atoms for what begins to recur. It must not change.
   */
  default boolean wantsGrowth() {
    return false;
  }

  /**
   * The dictionary has gained an atom, which is its last one. The others keep their numbers. It has
   * no name unless it was taught.
   *
   * @param grown the whole dictionary, on the channels that are coded
   * @param onsets for each atom that it has gained so far, the onset from which it is looked for
   */
  default void grown(Dictionary grown, List<Double> onsets) {}

  /** Something about the recording that its user should know. */
  default void notice(String message) {}
}
