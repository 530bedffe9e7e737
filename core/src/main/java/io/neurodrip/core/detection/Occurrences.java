package io.neurodrip.core.detection;

import io.neurodrip.core.coding.CodeSink;
import io.neurodrip.core.coding.OnlineCoder;
import io.neurodrip.core.state.StateTransfer;
import org.jspecify.annotations.Nullable;

/** Makes the activations of an unbroken run of frames, and proposes them to its timeline. */
sealed interface Occurrences extends CodeSink permits MergedCodes, Standouts {
  /** Takes each scaled frame, before the coder does. */
  default void push(float[] frame) {}

  /** Takes a hop of the coder, and returns a sample that every later activation lies after. */
  long advance(OnlineCoder coder);

  /** Looks for provisional activations, once what is final has been settled. */
  default void peek(OnlineCoder coder) {}

  /** Makes an atom of the waveform at a sample; returns false if it cannot. */
  default boolean teach(long sample, String name) {
    return false;
  }

  /**
   * If its dictionary has more atoms than so many, the frames up to the newest that a new coder
   * must be given to take over from an old one; or else null.
   */
  default float @Nullable [] handOver(OnlineCoder old, int atoms) {
    return null;
  }

  void finish();

  void transfer(StateTransfer state);
}
