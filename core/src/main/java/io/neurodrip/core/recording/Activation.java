package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;

/** One occurrence of an atom; {@code onset} is the time of the atom's peak. */
public record Activation(double onset, int atom, float amplitude) {
  public Activation {
    onset = Seconds.rounded(onset);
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
                (float) state.real(item.amplitude)));
  }
}
