package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/**
 * Which alerts stood when, and how well each label was seen.
 *
 * <p>Detectors trail the samples by different times: the atoms by minutes while a dictionary is
 * learned. Each verdict is weighed against what stood at its own time, so that the alerts depend on
 * the recording alone.
 */
final class AlertHistory {
  /** Longer than any rule's grace, with the time by which an average trails. */
  private static final double KEPT_SECONDS = 300;

  /** By key and time of raising. */
  private final Map<String, Alert> alerts = new TreeMap<>();

  private final Map<String, NavigableMap<Double, Sight>> sights = new TreeMap<>();

  /** Takes an alert, or a change to it. */
  void add(Alert alert) {
    alerts.put(alert.subject().key() + " " + alert.raised(), alert);
  }

  /** The alerts that were raised by {@code to}, and had not cleared before {@code from}. */
  List<Alert> between(double from, double to) {
    return alerts.values().stream()
        .filter(alert -> alert.raised() <= to && alert.end() > from)
        .toList();
  }

  void see(String label, double time, Sight sight) {
    if (sight != sight(label, time)) {
      sights.computeIfAbsent(label, key -> new TreeMap<>()).put(time, sight);
    }
  }

  Sight sight(String label, double time) {
    Map.Entry<Double, Sight> last =
        sights.getOrDefault(label, Collections.emptyNavigableMap()).floorEntry(time);
    return last == null ? Sight.NONE : last.getValue();
  }

  /** No verdict will settle the doubts that remain. */
  void endDoubts() {
    for (NavigableMap<Double, Sight> changes : sights.values()) {
      changes.replaceAll((time, sight) -> sight == Sight.IN_DOUBT ? Sight.CLEAR : sight);
    }
  }

  /** The slowest detector has reached a time. */
  void advance(double time) {
    double kept = time - KEPT_SECONDS;
    alerts.values().removeIf(alert -> alert.end() < kept);
    for (NavigableMap<Double, Sight> changes : sights.values()) {
      changes.headMap(Objects.requireNonNullElse(changes.floorKey(kept), kept)).clear();
    }
    sights.values().removeIf(changes -> changes.size() == 1 && changes.containsValue(Sight.NONE));
  }

  void transfer(StateTransfer state) {
    state.entries(alerts, () -> Alert.BLANK, alert -> alert.transfer(state));
    state.entries(
        sights,
        TreeMap::new,
        changes -> {
          state.entries(changes, 0.0, state::real, () -> Sight.NONE, state::constant);
          return changes;
        });
  }
}
