package io.neurodrip.core.simulation;

import io.neurodrip.core.recording.ScalpPosition;
import java.util.List;
import java.util.Locale;

/** The simulated electrodes. */
final class Cap {
  static final List<String> NAMES =
      List.of(
          "Fp1", "Fp2", "AF3", "AF4", "F7", "F3", "Fz", "F4", "F8", "FC5", "FC1", "FC2", "FC6",
          "T7", "C3", "Cz", "C4", "T8", "CP5", "CP1", "CP2", "CP6", "P7", "P3", "Pz", "P4", "P8",
          "PO3", "PO4", "O1", "Oz", "O2");

  private Cap() {}

  static ScalpPosition position(String name) {
    return ScalpPosition.of(name.toLowerCase(Locale.ROOT)).orElseThrow();
  }

  /** Each electrode's share of a source: 1 at its centre, falling off as a Gaussian. */
  static double[] topography(ScalpPosition centre, double spread) {
    return NAMES.stream()
        .mapToDouble(name -> position(name).distanceTo(centre) / spread)
        .map(d -> StrictMath.exp(-d * d / 2))
        .toArray();
  }
}
