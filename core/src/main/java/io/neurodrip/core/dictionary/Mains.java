package io.neurodrip.core.dictionary;

import java.util.List;
import java.util.Locale;

/** Which mains frequency is notched out. */
public enum Mains {
  /** Both notches are narrow, so not knowing the country costs next to nothing. */
  BOTH(List.of(50.0, 60.0)),
  HZ_50(List.of(50.0)),
  HZ_60(List.of(60.0)),
  NONE(List.of());

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Double> frequencies;

  Mains(List<Double> frequencies) {
    this.frequencies = frequencies;
  }

  public List<Double> frequencies() {
    return frequencies;
  }

  /** As the option spells it. */
  @Override
  public String toString() {
    return name().replace("HZ_", "").toLowerCase(Locale.ROOT);
  }
}
