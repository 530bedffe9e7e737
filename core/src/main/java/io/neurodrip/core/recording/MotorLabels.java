package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;

/**
 * The labels that evoke motor potentials, each with the time from which that has been known. Their
 * stimuli may be minutes apart, and are trains of pulses with a large artifact.
 *
 * <p>Those who ask trail the responses by different times. They ask about their own time, and so
 * get the same answer at any speed.
 */
@API(status = API.Status.INTERNAL)
public final class MotorLabels {
  private final Map<String, Double> knownSince = new TreeMap<>();

  public void add(String label, double time) {
    knownSince.putIfAbsent(label, time);
  }

  /** Whether a label was known to be one at a time. */
  public boolean has(String label, double time) {
    return knownSince.getOrDefault(label, Double.POSITIVE_INFINITY) <= time;
  }

  /** Format 6 has no times. */
  public void transfer(StateTransfer state) {
    state.entries(knownSince, () -> 0.0, time -> state.version() < 7 ? time : state.real(time));
  }
}
