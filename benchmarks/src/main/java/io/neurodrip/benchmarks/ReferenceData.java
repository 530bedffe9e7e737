package io.neurodrip.benchmarks;

import java.nio.file.Path;
import java.util.Objects;

/** The outside data that {@code NEURODRIP_DATA} points at. */
final class ReferenceData {
  private ReferenceData() {}

  static Path path(String name) {
    return Path.of(
        Objects.requireNonNull(
            System.getenv("NEURODRIP_DATA"), "set NEURODRIP_DATA to the folder of reference data"),
        name);
  }
}
