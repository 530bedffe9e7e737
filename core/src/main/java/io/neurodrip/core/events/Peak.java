package io.neurodrip.core.events;

import io.neurodrip.core.state.StateTransfer;
import org.apiguardian.api.API;

/**
 * A place where one template stands out from its background. It may be an echo of another's.
 *
 * @param at the sample at the template's middle
 * @param from the sample at which a burst began; a transient has {@code at}
 * @param to the sample at which a burst ended; a transient has {@code at}
 * @param level the standard deviation of the background's size then
 * @param threshold the size that it had to exceed
 * @param fit the share of the filtered signal's energy that it explains
 */
@API(status = API.Status.INTERNAL)
public record Peak(
    int atom,
    long at,
    long from,
    long to,
    double size,
    double level,
    double threshold,
    double fit) {
  static final Peak NONE = new Peak(0, 0, 0, 0, 0, 0, 0, 0);

  Peak transfer(StateTransfer state) {
    return new Peak(
        state.integer(atom),
        state.integer(at),
        state.integer(from),
        state.integer(to),
        state.real(size),
        state.real(level),
        state.real(threshold),
        state.real(fit));
  }
}
