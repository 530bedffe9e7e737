package io.neurodrip.core.dictionary;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * The time from which activations are of one dictionary.
 *
 * @param channels those that it codes, as the recording names them
 * @param shares per atom, each channel's share of its energy
 */
public record Era(double from, Legend legend, List<String> channels, double[][] shares) {
  public static final Era NONE = new Era(0, Legend.UNKNOWN);

  /** With no word on channels. */
  public Era(double from, Legend legend) {
    this(from, legend, List.of(), new double[0][]);
  }

  /** The same dictionary, as if it took over at another time. */
  @API(status = API.Status.INTERNAL)
  public Era startingAt(double time) {
    return new Era(time, legend, channels, shares);
  }

  /** Saves this era, or returns the restored one. */
  public Era transfer(StateTransfer state) {
    List<String> names = state.texts(channels);
    double[][] moved = new double[state.integer(shares.length)][];
    Arrays.setAll(
        moved,
        k -> k < shares.length ? Arrays.copyOf(shares[k], names.size()) : new double[names.size()]);
    Arrays.stream(moved).forEach(state::fill);
    return new Era(state.real(from), legend.transfer(state), names, moved);
  }
}
