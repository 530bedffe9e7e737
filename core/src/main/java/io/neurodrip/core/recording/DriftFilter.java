package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.statistics.Quantiles;

/**
 * A Kalman filter of the offset between two clocks and its drift. It measures the stamps' jitter
 * itself, so it follows exact ones at once, and averages rough ones over minutes.
 */
final class DriftFilter {
  /** A quartz wanders by about a part per million in 100 s; this is that variance a second. */
  private static final double WANDER = 1e-14;

  /**
   * The variances of a quartz's drift, and of that of a sender which only sleeps between samples.
   */
  private static final double QUARTZ = 1e-7;

  private static final double LOOSE = 1e-2;
  private static final double LEAST_NOISE = 1e-4;
  private static final double GATE = 4.5;
  private static final int KEPT = 128;

  /** Fewer measurements tell too little of their noise to doubt a small miss. */
  private static final int ENOUGH = 12;

  private static final double GROSS_SECONDS = 0.25;

  /** A second jump within this many measurements means that the drift is wrong. */
  private static final int SOON = 40;

  private final double[] steps = new double[KEPT];
  private long measured;
  private double lastMeasured;

  private long updates;
  private double onset;
  private double offset;
  private double drift;

  /** The covariance of offset and drift. */
  private final double[] spread = {0, 0, QUARTZ};

  /** Takes every measurement, doubted or not. */
  void measureNoise(double value) {
    if (measured > 0) {
      steps[(int) ((measured - 1) % KEPT)] = Math.abs(value - lastMeasured);
    }
    measured++;
    lastMeasured = value;
  }

  private double noiseVariance() {
    int count = (int) Math.min(measured - 1, KEPT);
    double deviation =
        count < 1
            ? 0
            : Quantiles.median(steps.clone(), count) / Quantiles.NORMAL_MAD / Math.sqrt(2);
    return deviation * deviation + LEAST_NOISE * LEAST_NOISE;
  }

  private double offsetVariance(double elapsed) {
    return spread[0]
        + elapsed * (2 * spread[1] + elapsed * (spread[2] + WANDER * Math.abs(elapsed) / 3));
  }

  /** How far a measurement is off, or 0 if it fits. */
  double surprise(double at, double value) {
    double miss = value - offsetAt(at);
    double gate =
        measured <= ENOUGH
            ? GROSS_SECONDS
            : GATE * Math.sqrt(offsetVariance(at - onset) + noiseVariance());
    return updates == 0 || Math.abs(miss) <= gate ? 0 : miss;
  }

  void update(double at, double value) {
    if (updates++ == 0 || measured <= ENOUGH) {
      // Until the noise is known, the offset is a plain mean.
      offset += (value - offset) / (double) updates;
      onset += (at - onset) / (double) updates;
      spread[0] = noiseVariance() / (double) updates;
      return;
    }
    double elapsed = at - onset;
    double own = offsetVariance(elapsed);
    double shared = spread[1] + elapsed * (spread[2] + WANDER * elapsed / 2);
    double total = own + noiseVariance();
    double miss = value - offsetAt(at);
    offset = offsetAt(at) + own / total * miss;
    drift = Math.max(-0.5, Math.min(1, drift + shared / total * miss));
    onset = at;
    spread[0] = own - own * own / total;
    spread[1] = shared - own * shared / total;
    spread[2] += WANDER * elapsed - shared * shared / total;
  }

  /** The offset has jumped to a value. */
  void restart(double at, double value) {
    spread[0] = noiseVariance();
    spread[1] = 0;
    spread[2] = updates < SOON && measured > ENOUGH ? LOOSE : Math.max(spread[2], QUARTZ / 100);
    updates = 1;
    onset = at;
    offset = value;
  }

  double offsetAt(double at) {
    return offset + drift * (at - onset);
  }

  double drift() {
    return drift;
  }

  void transfer(StateTransfer state) {
    state.fill(steps);
    state.fill(spread);
    measured = state.integer(measured);
    lastMeasured = state.real(lastMeasured);
    updates = state.integer(updates);
    onset = state.real(onset);
    offset = state.real(offset);
    drift = state.real(drift);
  }
}
