package io.neurodrip.core.alerts;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * When alerts are raised.
 *
 * @param changes to the defaults, such as {@code suppression.ratio=0.2} or {@code rate-change=off}
 * @param live whether the wall clock means anything, as it does not for a file
 */
public record AlertRules(Map<String, String> changes, boolean live) implements Serializable {
  public static final AlertRules DEFAULTS = new AlertRules(Map.of(), true);

  public AlertRules {
    Map<String, String> checked = new TreeMap<>();
    changes.forEach(
        (typed, value) -> {
          String key = typed.strip().toLowerCase(Locale.ROOT).replace('_', '-');
          checked.put(
              key.contains(".") ? key : key + ".enabled",
              check(key, value.strip().toLowerCase(Locale.ROOT)));
        });
    changes = Collections.unmodifiableMap(checked);
  }

  private static String check(String key, String value) {
    String rule = key.split("\\.", -1)[0];
    List<String> kinds = Arrays.stream(AlertKind.values()).map(Object::toString).toList();
    boolean isKind = kinds.contains(rule);
    List<String> settings =
        Stream.concat(
                Arrays.stream(Limit.values()).map(limit -> limit.key),
                isKind ? Stream.of(rule + ".priority", rule + ".enabled") : Stream.empty())
            .filter(name -> name.startsWith(rule + "."))
            .toList();
    if (settings.isEmpty()) {
      throw new BadInputException(
          "there is no alert rule "
              + rule
              + "; the rules are baseline, "
              + String.join(", ", kinds));
    }
    if (isKind && (key.equals(rule) || key.equals(rule + ".enabled"))) {
      require(value.matches("on|off|true|false|yes|no"), key, "on or off", value);
      return value.matches("on|true|yes") ? "on" : "off";
    }
    if (!settings.contains(key)) {
      throw new BadInputException(
          "the alert rule " + key + " is unknown; there is " + String.join(", ", settings));
    }
    if (key.endsWith(".priority")) {
      require(value.matches("high|medium|low"), key, "high, medium or low", value);
    }
    boolean isNumber = value.matches("\\+?(\\d+\\.?\\d*|\\.\\d+)(e[-+]?\\d+)?");
    double number = isNumber ? Double.parseDouble(value) : Double.NaN;
    for (Limit limit : Limit.values()) {
      if (limit.key.equals(key)) {
        String wanted = "a number from " + plain(limit.least) + " to " + plain(limit.most);
        require(number >= limit.least && number <= limit.most, key, wanted, value);
      }
    }
    return value;
  }

  private static void require(boolean holds, String key, String wanted, String value) {
    if (!holds) {
      throw new BadInputException(
          "the alert rule " + key + " must be " + wanted + ", not '" + value + "'");
    }
  }

  public double get(Limit limit) {
    String value = changes.get(limit.key);
    return value == null ? limit.usual : Double.parseDouble(value);
  }

  public boolean isOn(AlertKind kind) {
    return !"off".equals(changes.get(kind + ".enabled"));
  }

  /** The priority that the user has set, or else the usual one. */
  AlertKind.Priority priority(AlertKind kind, AlertKind.Priority usual) {
    return AlertKind.Priority.valueOf(
        changes.getOrDefault(kind + ".priority", usual.name()).toUpperCase(Locale.ROOT));
  }

  /** Saves these rules, or returns the restored ones. */
  public AlertRules transfer(StateTransfer state) {
    List<String> lines = state.texts(changes.entrySet().stream().map(Object::toString).toList());
    return new AlertRules(
        lines.stream()
            .map(line -> line.split("=", 2))
            .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1])),
        state.flag(live));
  }
}
