package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;

/**
 * One occurrence of an atom.
 *
 * @param onset the time of the atom's peak, or of a burst's
 * @param duration how long a burst lasted, in seconds; 0 for an atom that is no rhythm
 */
public record Activation(double onset, int atom, float amplitude, double duration) {
  public Activation {
    onset = Seconds.rounded(onset);
    duration = Seconds.rounded(duration);
  }

  /** One that has no duration. */
  public Activation(double onset, int atom, float amplitude) {
    this(onset, atom, amplitude, 0);
  }

  /** Saves or restores some activations. */
  public static void transfer(StateTransfer state, Collection<Activation> activations) {
    state.items(
        activations,
        () -> new Activation(0, 0, 0),
        item ->
            new Activation(
                state.real(item.onset),
                state.integer(item.atom),
                (float) state.real(item.amplitude),
                state.version() < 6 ? 0 : state.real(item.duration)));
  }
}
