package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import java.util.NavigableSet;
import java.util.TreeSet;

/** Ascending times, of which the old are forgotten. */
final class Timeline {
  private final NavigableSet<Double> times = new TreeSet<>();

  void add(double time) {
    times.add(time);
  }

  double[] between(double from, double to) {
    return times.subSet(from, Math.max(from, to)).stream()
        .mapToDouble(Double::doubleValue)
        .toArray();
  }

  void forgetBefore(double time) {
    times.headSet(time).clear();
  }

  void transfer(StateTransfer state) {
    state.items(times, () -> 0.0, state::real);
  }
}
