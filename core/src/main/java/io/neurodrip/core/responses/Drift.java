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

  /**
   * Nor does it follow faster than this share a second, or it would follow a loss while that is
   * being proved.
   */
  private static final double FASTEST_FALL = 0.01 / 60;

  private double mean = 1;
  private double level = 1;

  /** Takes the size of a trial while the response is as usual. */
  void add(double size, double secondsSinceLast) {
    mean += (size - mean) * Math.min(0.01, secondsSinceLast / MEMORY_SECONDS);
    level =
        Math.max(level - FASTEST_FALL * secondsSinceLast, Math.max(LEAST_LEVEL, Math.min(1, mean)));
  }

  double level() {
    return level;
  }

  void transfer(StateTransfer state) {
    if (state.version() >= 7) {
      mean = state.real(mean);
      level = state.real(level);
    }
  }
}
