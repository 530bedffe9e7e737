package io.neurodrip.core.pointprocess;

import io.neurodrip.core.recording.Mask;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** What one label adds to an atom's intensity: α extra events per stimulus, spread by a kernel. */
record Drive(Driver driver, double alpha, Kernel kernel) {
  private static final double DEVIATIONS = 3;

  /** The time after each stimulus in which nearly all of those events come. */
  Stream<Mask> spans() {
    double from = Math.max(driver.support.from(), kernel.mean() - DEVIATIONS * kernel.deviation());
    double to = Math.min(driver.support.to(), kernel.mean() + DEVIATIONS * kernel.deviation());
    return Arrays.stream(driver.onsets)
        .mapToObj(onset -> new Mask(onset + from, onset + to, "", List.of()));
  }
}
