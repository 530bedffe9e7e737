package io.neurodrip.jobs.analysis;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.decoding.Flash;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.sessions.WallTime;
import java.io.Serializable;
import java.util.function.Function;
import org.apiguardian.api.API;

/**
 * One thing that the job computes for a take. It owns its state, and publishes its results through
 * the take. {@code Topology} lists them all.
 *
 * <p>If a method throws, this instance is dropped, an alert says so, and a new one begins later.
 */
@API(status = API.Status.INTERNAL)
public interface Analysis {
  /** Called first on one that is not restored. The take may be well under way. */
  default void begin() {}

  /** In the coding operator: each sample once, in order. */
  default void block(Block block) {}

  /** In the coding operator: the same block before its montage, and with all its channels on. */
  default void recorded(Block block) {}

  /** In the windows operator: what the coding operator has found. */
  default void findings(WindowInput input) {}

  /** A stimulus on the recording's clock. Bad input rejects its record. */
  default void stimulus(Stimulus stimulus) {}

  /** In the coding operator: what a stimulus lit, just before the stimulus itself. */
  default void flash(Stimulus stimulus, Flash flash) {}

  /** In the coding operator: an instruction about the training of a decoder. */
  default void train(Instruction instruction) {}

  /**
   * In the coding operator: the baselines of a label start again at an onset; all do if it is
   * empty.
   */
  default void newBaseline(String label, double onset) {}

  /** In the coding operator: the user wants one learned from the samples that follow. */
  default void newDictionary() {}

  /** In the coding operator: the user wants an atom for the waveform at an onset. */
  default void teach(Instruction.Teach lesson) {}

  /** In the coding operator: the user puts the marker of a response on another peak. */
  default void movePeak(Instruction.MovePeak move) {}

  /**
   * Does what the progress allows, and returns when to come again even with no input. It has
   * finished once it answers a {@linkplain Progress#isFinal final} progress with never.
   */
  default long advance(Progress progress, WallTime time) {
    return WallTime.NEVER;
  }

  /** Called once all analyses have advanced, for work that rests on what a later one has found. */
  default void conclude() {}

  /** Adds what it is watching to a record of the topic {@code watch}. */
  default void describe(ObjectNode state) {}

  /** Stops its background work. */
  default void close() {}

  void transfer(StateTransfer state);

  /** Makes an analysis for a take. */
  interface Factory<T> extends Function<T, Analysis>, Serializable {}

  /** An analysis with the name of its section in the stored state, which must never change. */
  record Named<T>(String name, Factory<T> factory) implements Serializable {}
}
