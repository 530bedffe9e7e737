package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Sorted;
import java.util.List;

/**
 * A clock that runs at a model's intensity, and stands still while nothing is observed. If the
 * model is right, the events are stationary on it.
 */
final class RescaledTime {
  private final ObservedTime observed;
  final double baseline;
  private final List<Drive> drives;

  /** Per drive, the observed mass of the kernels of the first so many stimuli. */
  private final double[][] masses;

  RescaledTime(ObservedTime observed, double baseline, List<Drive> drives) {
    this.observed = observed;
    this.baseline = baseline;
    this.drives = drives.stream().filter(drive -> drive.alpha() > 0).toList();
    masses = new double[this.drives.size()][];
    for (int d = 0; d < masses.length; d++) {
      Drive drive = this.drives.get(d);
      double[] onsets = drive.driver().onsets;
      masses[d] = new double[onsets.length + 1];
      for (int i = 0; i < onsets.length; i++) {
        masses[d][i + 1] =
            masses[d][i] + mass(drive, onsets[i], onsets[i] + drive.driver().support.to());
      }
    }
  }

  /** The events that the model expects before a moment. */
  double at(double time) {
    double expected = baseline * observed.before(time);
    for (int d = 0; d < masses.length; d++) {
      Drive drive = drives.get(d);
      Driver driver = drive.driver();
      int i = Sorted.countUpTo(driver.onsets, time - driver.support.to());
      double mass = masses[d][i];
      for (; i < driver.onsets.length && driver.onsets[i] + driver.support.from() < time; i++) {
        mass += mass(drive, driver.onsets[i], time);
      }
      expected += drive.alpha() * mass;
    }
    return expected;
  }

  /** Whether it runs at the baseline alone. */
  boolean isSteady() {
    return drives.isEmpty();
  }

  double total() {
    return at(observed.end());
  }

  private double mass(Drive drive, double onset, double until) {
    double[] sum = {0};
    observed.within(
        onset + drive.driver().support.from(),
        until,
        (from, to) -> sum[0] += drive.kernel().mass(from - onset, to - onset));
    return sum[0];
  }
}
