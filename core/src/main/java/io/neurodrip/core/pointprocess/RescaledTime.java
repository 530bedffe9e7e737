package io.neurodrip.core.pointprocess;

import io.neurodrip.core.statistics.Sorted;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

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

  /** Per drive, its kernel's mass up to a delay. */
  private final List<DoubleUnaryOperator> cumulatives;

  RescaledTime(ObservedTime observed, double baseline, List<Drive> drives) {
    this.observed = observed;
    this.baseline = baseline;
    this.drives = drives.stream().filter(drive -> drive.alpha() > 0).toList();
    cumulatives = this.drives.stream().map(RescaledTime::cumulative).toList();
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

  private static DoubleUnaryOperator cumulative(Drive drive) {
    return drive.kernel() instanceof TruncatedGaussian gaussian
        ? gaussian.cumulative()
        : delay -> drive.kernel().mass(drive.driver().support.from(), delay);
  }

  /** The events that the model expects before a moment. */
  double at(double time) {
    return at(new double[] {time})[0];
  }

  /** The same for some ascending moments. */
  double[] at(double[] times) {
    double[] expected = new double[times.length];
    for (int t = 0; t < times.length; t++) {
      expected[t] = baseline * observed.before(times[t]);
    }
    for (int d = 0; d < masses.length && times.length > 0; d++) {
      addDriven(d, times, expected);
    }
    return expected;
  }

  private void addDriven(int d, double[] times, double[] expected) {
    Drive drive = drives.get(d);
    double[] before = masses[d];
    DoubleUnaryOperator cumulative = cumulatives.get(d);
    double[] onsets = drive.driver().onsets;
    Support support = drive.driver().support;
    int over = Sorted.countUpTo(onsets, times[0] - support.to());
    for (int t = 0; t < times.length; t++) {
      over = Sorted.countUpTo(onsets, times[t] - support.to(), over);
      double mass = before[over];
      for (int i = over; i < onsets.length && onsets[i] + support.from() < times[t]; i++) {
        boolean isUncut = before[i + 1] - before[i] > 1 - 1e-9;
        mass +=
            isUncut
                ? cumulative.applyAsDouble(times[t] - onsets[i])
                : mass(drive, onsets[i], times[t]);
      }
      expected[t] += drive.alpha() * mass;
    }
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
