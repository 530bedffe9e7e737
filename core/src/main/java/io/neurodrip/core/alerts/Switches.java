package io.neurodrip.core.alerts;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.apiguardian.api.API;

/**
 * What the user has changed during a take: its rules, and the labels and channels that are switched
 * off.
 */
@API(status = API.Status.INTERNAL)
public final class Switches {
  private static final int MAX_CHANGES = 256;

  public final Set<String> labelsOff = new TreeSet<>();

  /** Those that the analyses see, after the montage. */
  public final Set<String> channelsOff = new TreeSet<>();

  /**
   * The rules from each time on. Detectors trail the samples, and each asks for those of its own
   * time.
   */
  private final NavigableMap<Double, AlertRules> rules = new TreeMap<>();

  Switches(AlertRules first) {
    rules.put(Double.NEGATIVE_INFINITY, first);
  }

  public AlertRules rulesAt(double time) {
    return Objects.requireNonNullElse(rules.floorEntry(time), rules.firstEntry()).getValue();
  }

  public AlertRules newestRules() {
    return rules.lastEntry().getValue();
  }

  /**
   * Changes one rule from a time on.
   *
   * @throws BadInputException if there is no such rule or value, or the rule shapes the baselines
   */
  public void change(String rule, String value, double time) {
    Map<String, String> changes = new TreeMap<>(newestRules().changes());
    changes.putAll(check(rule, value));
    rules.put(time, new AlertRules(changes, newestRules().live()));
    if (rules.size() > MAX_CHANGES) {
      rules.pollFirstEntry();
    }
  }

  /** A change of one rule as the rules spell it, if it can be made during a take. */
  public static Map<String, String> check(String rule, String value) {
    Map<String, String> change = new AlertRules(Map.of(rule, value), true).changes();
    if (change.keySet().stream().anyMatch(key -> key.startsWith("baseline."))) {
      throw new BadInputException(
          "the rules of the baseline cannot be changed while a recording runs");
    }
    return change;
  }

  /** The default of each rule that can be changed. */
  public static Map<String, String> defaults() {
    Map<String, String> values = new TreeMap<>();
    for (AlertKind kind : AlertKind.values()) {
      values.put(kind + ".enabled", "on");
      values.put(kind + ".priority", kind.usualPriority.name().toLowerCase(Locale.ROOT));
    }
    Arrays.stream(Limit.values())
        .filter(limit -> !limit.key.startsWith("baseline."))
        .forEach(limit -> values.put(limit.key, BadInputException.plain(limit.usual)));
    return values;
  }

  /** Why the loss of a label's response would raise nothing; empty if it would. */
  public String whyNoLoss(String label) {
    return labelsOff.contains(label)
        ? "it is switched off"
        : newestRules().isOn(AlertKind.RESPONSE_LOST) ? "" : "the rule response-lost is off";
  }

  boolean silences(Alert alert) {
    return !newestRules().isOn(alert.subject().kind())
        || labelsOff.contains(alert.subject().label())
        || (alert.subject().kind() == AlertKind.BAD_CHANNEL
            && !alert.channels().isEmpty()
            && channelsOff.containsAll(alert.channels()));
  }

  public void transfer(StateTransfer state) {
    state.items(labelsOff, () -> "", state::text);
    state.items(channelsOff, () -> "", state::text);
    List<Map.Entry<Double, AlertRules>> all =
        rules.entrySet().stream()
            .map(Map.Entry::copyOf)
            .collect(Collectors.toCollection(ArrayList::new));
    state.items(
        all,
        () -> Map.entry(0.0, AlertRules.DEFAULTS),
        one -> Map.entry(state.real(one.getKey()), one.getValue().transfer(state)));
    rules.clear();
    all.forEach(one -> rules.put(one.getKey(), one.getValue()));
  }
}
