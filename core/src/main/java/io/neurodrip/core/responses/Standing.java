package io.neurodrip.core.responses;

import io.neurodrip.core.state.StateTransfer;
import org.apiguardian.api.API;

/**
 * Whether a label's response is watched, and how well.
 *
 * @param reason why it is not watched; empty if it is
 * @param clarity the baseline's response in deviations of one trial's noise, d′; NaN if unknown
 * @param expectedDelay the stimuli that it would take to see a loss; NaN if it is not watched
 * @param latency of the baseline's peak; NaN if there is no response
 * @param alert the key of the label's active alert, or empty
 * @param inDoubt whether evidence for a change is building up
 * @param hasBaseline whether it is watched, or will be again once a fault is over
 */
@API(status = API.Status.INTERNAL)
public record Standing(
    String reason,
    double clarity,
    double expectedDelay,
    double latency,
    String alert,
    boolean inDoubt,
    boolean hasBaseline) {

  public static Standing unwatched(String reason) {
    return new Standing(reason, Double.NaN, Double.NaN, Double.NaN, "", false, false);
  }

  public boolean watched() {
    return reason.isEmpty();
  }

  Standing with(String activeAlert) {
    return new Standing(reason, clarity, expectedDelay, latency, activeAlert, inDoubt, hasBaseline);
  }

  /** The same with the clarity and the latency of another. */
  Standing withFiguresOf(Standing other) {
    return new Standing(
        reason, other.clarity, expectedDelay, other.latency, alert, inDoubt, hasBaseline);
  }

  Standing paused(String why) {
    return new Standing(why, clarity, Double.NaN, latency, alert, false, hasBaseline);
  }

  Standing transfer(StateTransfer state) {
    return new Standing(
        state.text(reason),
        state.real(clarity),
        state.real(expectedDelay),
        state.real(latency),
        state.text(alert),
        state.flag(inDoubt),
        state.flag(hasBaseline));
  }
}
