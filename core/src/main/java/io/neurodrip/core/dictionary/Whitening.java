package io.neurodrip.core.dictionary;

import java.util.List;
import org.apiguardian.api.API;

/**
 * What takes the background out of a signal, so that an atom is found by standing out and not by
 * being loud. Over time, one filter flattens the background's slope on every channel. Over the
 * channels, each atom has a filter of its own, since the background differs from band to band.
 *
 * @param profiles one per atom
 */
@API(status = API.Status.INTERNAL)
public record Whitening(Flattening flattening, List<AtomProfile> profiles) {
  public Whitening {
    profiles = List.copyOf(profiles);
  }

  Whitening onChannels(int[] channels) {
    return new Whitening(
        flattening, profiles.stream().map(one -> one.onChannels(channels)).toList());
  }
}
