package io.neurodrip.core.alerts;

import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What an alert is about. Each has one alert at a time.
 *
 * @param atom −1 for none
 * @param label empty for none
 * @param cause tells apart two alerts of one kind that have neither; it may be empty
 */
public record Subject(AlertKind kind, int atom, String label, String cause) {
  public static Subject of(AlertKind kind) {
    return new Subject(kind, -1, "", "");
  }

  /** By this name the alert is acknowledged. */
  public String key() {
    return Stream.of(kind.toString(), atom < 0 ? "" : Integer.toString(atom), label, cause)
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining("/"));
  }
}
