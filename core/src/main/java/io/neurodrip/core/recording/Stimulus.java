package io.neurodrip.core.recording;

import java.text.Normalizer;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Something that happened to the subject. The same label at the same onset is the same stimulus,
 * whatever its values.
 *
 * @param values the numbers that it carries, such as its intensity, by name
 */
public record Stimulus(double onset, String label, Map<String, Double> values) {
  /** One that carries no numbers. */
  public Stimulus(double onset, String label) {
    this(onset, label, Map.of());
  }

  public Stimulus {
    onset = Seconds.rounded(onset);
    label = canonical(label);
    values = Map.copyOf(values);
  }

  /** The same at another onset. */
  public Stimulus at(double other) {
    return new Stimulus(other, label, values);
  }

  /** The same under another label. */
  public Stimulus labelled(String other) {
    return other.equals(label) ? this : new Stimulus(onset, other, values);
  }

  /** The value of a name in any case, or NaN if it has none. */
  public double value(String name) {
    Double exact = values.get(name);
    return exact != null
        ? exact
        : values.keySet().stream()
            .filter(name::equalsIgnoreCase)
            .sorted()
            .findFirst()
            .map(values::get)
            .orElse(Double.NaN);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Stimulus that
        && Double.compare(onset, that.onset) == 0
        && label.equals(that.label);
  }

  @Override
  public int hashCode() {
    return 31 * Double.hashCode(onset) + label.hashCode();
  }

  @Override
  public String toString() {
    return "Stimulus[onset="
        + onset
        + ", label="
        + label
        + (values.isEmpty() ? "" : ", values=" + new TreeMap<>(values))
        + "]";
  }

  /** An accented letter has two spellings in Unicode, and both are one label. */
  public static String canonical(String label) {
    return Normalizer.normalize(label, Normalizer.Form.NFC);
  }
}
