package io.neurodrip.core.experiment;

import io.neurodrip.core.state.StateTransfer;
import org.apiguardian.api.API;

/**
 * Where and when an effect shows best, as the trials so far have it.
 *
 * @param channel empty while there have been too few trials
 * @param unit that of the effect; empty for the logarithm of a ratio of powers
 * @param sign +1 if the effect is a rise there, and −1 if it is a fall
 * @param looksLike {@code eyes} or {@code muscle} for a rhythm that does, and otherwise empty
 * @param watched whether the loss of a rhythm would raise an alert
 */
@API(status = API.Status.INTERNAL)
public record Place(
    String channel,
    String unit,
    double from,
    double to,
    int sign,
    String looksLike,
    boolean watched) {
  static final Place UNKNOWN = new Place("", "", Double.NaN, Double.NaN, 1, "", false);

  Place transfer(StateTransfer state) {
    return new Place(
        state.text(channel),
        state.text(unit),
        state.real(from),
        state.real(to),
        state.integer(sign),
        state.text(looksLike),
        state.flag(watched));
  }
}
