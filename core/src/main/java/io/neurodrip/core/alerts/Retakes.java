package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** The new baselines that have been asked for, and that a detector has yet to reach. */
@API(status = API.Status.INTERNAL)
public final class Retakes {
  /** The label of a new baseline for all labels. */
  public static final String ALL = "";

  private final Map<String, Double> times = new TreeMap<>();

  public void add(String label, double time) {
    times.put(label, time);
  }

  /** The time of the earliest; infinite if there is none. */
  public double next() {
    return times.isEmpty() ? Double.POSITIVE_INFINITY : Collections.min(times.values());
  }

  /** Removes the earliest, and returns its label. */
  public String remove() {
    String label = Collections.min(times.entrySet(), Map.Entry.comparingByValue()).getKey();
    times.remove(label);
    return label;
  }

  /** Whether a new baseline for the {@code asked} label is one for another. */
  public static boolean covers(String asked, String label) {
    return asked.equals(ALL) || asked.equals(label);
  }

  /** Before format 7, there was only one for all labels. */
  public void transfer(StateTransfer state) {
    if (state.version() >= 7) {
      state.entries(times, () -> 0.0, state::real);
    } else {
      add(ALL, state.real(0));
    }
  }
}
