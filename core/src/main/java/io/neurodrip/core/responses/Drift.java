package io.neurodrip.core.responses;

import io.neurodrip.core.state.StateTransfer;

/**
 * The size that a limb's response has had over the last minutes, as a share of its baseline's. A
 * loss is tested against this. Such responses wander with the anaesthetic and the limb's warmth,
 * and among thousands of trials an hour, even a small fall would in the end be proved.
 */
final class Drift {
  private static final double MEMORY_SECONDS = 300;

  /**
   * It follows no further than this, so that a slow fade is still raised at about half the
   * baseline.
   */
  private static final double LEAST_LEVEL = 0.8;

  private double mean = 1;

  /** Takes the size of a trial while the response is as usual. */
  void add(double size, double secondsSinceLast) {
    mean += (size - mean) * Math.min(0.01, secondsSinceLast / MEMORY_SECONDS);
  }

  double level() {
    return Math.max(LEAST_LEVEL, Math.min(1, mean));
  }

  void transfer(StateTransfer state) {
    mean = state.version() < 7 ? mean : state.real(mean);
  }
}
