package io.neurodrip.core.responses;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;

/**
 * The usual size of a positive quantity: the median of its recent ordinary values. Values far from
 * it do not move it, unless nothing else comes for minutes.
 */
final class Level {
  private static final int KEPT = 31;

  /** So many values are taken as they come, as the very first may be an artifact. */
  private static final int OPENING = 7;

  private static final double RELEARN_SECONDS = 180;

  private final double quietest;
  private final double loudest;
  private final double spacing;
  private final double[] values = new double[KEPT];
  private int count;
  private double first;
  private double lastKept;
  private double lastOrdinary;
  private double usual = Double.NaN;

  /**
   * Values are ordinary from {@code quietest} to {@code loudest} times the usual.
   *
   * @param spacing the least seconds between two that are kept, which sets how far memory reaches
   */
  Level(double quietest, double loudest, double spacing) {
    this.quietest = quietest;
    this.loudest = loudest;
    this.spacing = spacing;
  }

  /** NaN before the first value. */
  double usual() {
    return usual;
  }

  /** Takes a value, and returns whether it is ordinary. */
  boolean add(double time, double value) {
    if (count >= OPENING && !(value >= quietest * usual && value <= loudest * usual)) {
      // A level that was seen only briefly is given up as quickly.
      if (time - lastOrdinary < Math.min(RELEARN_SECONDS, lastOrdinary - first + 2)) {
        return false;
      }
      count = 0;
    }
    first = count == 0 ? time : first;
    lastOrdinary = time;
    if (count < 2 * OPENING || time >= lastKept + spacing) {
      lastKept = time;
      values[count++ % KEPT] = value;
      usual = Quantiles.median(values.clone(), Math.min(count, KEPT));
    }
    return true;
  }

  void transfer(StateTransfer state) {
    state.fill(values);
    count = state.integer(count);
    first = state.real(first);
    lastKept = state.real(lastKept);
    lastOrdinary = state.real(lastOrdinary);
    usual = state.real(usual);
  }
}
