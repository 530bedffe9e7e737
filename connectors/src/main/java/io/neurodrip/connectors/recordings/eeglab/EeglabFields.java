package io.neurodrip.connectors.recordings.eeglab;

import io.neurodrip.connectors.recordings.Spool;
import io.neurodrip.connectors.tables.Numerals;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The few fields of an EEGLAB set that are needed, whichever MATLAB format held them. Those that
 * name a person are passed over.
 */
final class EeglabFields {
  static final String DATA = "data";
  static final Set<String> WANTED =
      Set.of(
          DATA,
          "srate",
          "nbchan",
          "pnts",
          "trials",
          "event",
          "event.type",
          "event.latency",
          "event.duration",
          "chanlocs",
          "chanlocs.labels",
          "chanlocs.type",
          "chanlocs.theta",
          "chanlocs.radius");
  static final int MAX_TEXT = 4096;
  static final int MAX_ITEMS = 500_000;

  /** The samples as float32, frame by frame, if they are inside the set. */
  @Nullable Spool samples;

  /** By field, a text or a number for each item of its structure. */
  private final Map<String, List<Object>> values = new HashMap<>();

  /** An empty value is NaN. */
  void add(String field, Object value) {
    values.computeIfAbsent(field, key -> new ArrayList<>()).add(value);
  }

  int count(String field) {
    return values.getOrDefault(field, List.of()).size();
  }

  /** NaN if there is none. */
  double number(String field, int index) {
    return get(field, index) instanceof Double number ? number : Double.NaN;
  }

  /** Empty if there is none. */
  String text(String field, int index) {
    Object value = get(field, index);
    return value instanceof Double number
        ? (number.isNaN() ? "" : Numerals.label(number))
        : value.toString().replace('\0', ' ').strip();
  }

  private Object get(String field, int index) {
    return index < count(field) ? Objects.requireNonNull(values.get(field)).get(index) : Double.NaN;
  }
}
