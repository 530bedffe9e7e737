package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collection;
import java.util.List;

/**
 * Time that cannot be trusted, from {@code onset} up to {@code end}.
 *
 * @param channels the channels concerned, or none when it is all of them; only then is the time
 *     unobserved
 */
public record Mask(double onset, double end, String reason, List<String> channels) {
  public Mask {
    onset = Seconds.rounded(onset);
    end = Seconds.rounded(end);
    channels = List.copyOf(channels);
  }

  public double duration() {
    return Seconds.rounded(end - onset);
  }

  public boolean coversAllChannels() {
    return channels.isEmpty();
  }

  /** Saves or restores some masks. */
  public static void transfer(StateTransfer state, Collection<Mask> masks) {
    state.items(
        masks,
        () -> new Mask(0, 0, "", List.of()),
        item ->
            new Mask(
                state.real(item.onset),
                state.real(item.end),
                state.text(item.reason),
                state.texts(item.channels)));
  }
}
