package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Recent;
import io.neurodrip.core.vitals.Spectrum;
import java.util.List;

/**
 * One channel's activity from 8 to 30 Hz over the last 20 s, against its baseline. Both are
 * medians, so artifacts that fill less than half of the time move neither.
 */
final class FastActivity {
  /** Of 2 s each. The older half becomes one value of the baseline. */
  static final int SEGMENTS = 10;

  static final double STEP_SECONDS = 10;
  private static final int MIN_STEPS = 2;

  /**
   * Noise and muscle have over this share of the density from 8 to 30 Hz above it. They stay out of
   * the baseline.
   */
  private static final double BROAD = 0.7;

  /** With many times the baseline, they hide the brain. */
  private static final double NOISY = 4;

  /** A poor contact takes the slow waves away too; ischaemia at first leaves them. */
  private static final double SLOW_KEPT = 0.3;

  private final Recent fast = new Recent(SEGMENTS);
  private final Recent clean = new Recent(SEGMENTS);
  private final Recent slow = new Recent(SEGMENTS);
  private final Recent usualFast;
  private final Recent usualSlow;

  FastActivity(double baselineSeconds) {
    usualFast = new Recent((int) (baselineSeconds / STEP_SECONDS));
    usualSlow = new Recent((int) (baselineSeconds / STEP_SECONDS));
  }

  void add(Spectrum spectrum) {
    fast.add(spectrum.amplitude(8, 30));
    slow.add(spectrum.amplitude(1, 4));
    clean.add(
        spectrum.density(30, 45) < BROAD * spectrum.density(8, 30)
            ? spectrum.amplitude(8, 30)
            : Double.NaN);
  }

  void extendBaseline() {
    double older = Recent.median(clean.oldest(SEGMENTS / 2), 3);
    if (!Double.isNaN(older)) {
      usualFast.add(older);
      usualSlow.add(Recent.median(slow.oldest(SEGMENTS / 2), 1));
    }
  }

  /** The amplitude as a share of the baseline's; NaN while that cannot be told. */
  double share() {
    double share = fast.median(SEGMENTS / 2 + 1) / usualFast.median(MIN_STEPS);
    return share > NOISY && Double.isNaN(clean.median(SEGMENTS / 2)) ? Double.NaN : share;
  }

  boolean keepsSlowWaves() {
    return slow.median(1) > SLOW_KEPT * usualSlow.median(1);
  }

  /** What came before a gap is no longer the present. */
  void forgetPresent() {
    fast.clear();
    clean.clear();
    slow.clear();
  }

  void forgetAll() {
    List.of(fast, clean, slow, usualFast, usualSlow).forEach(Recent::clear);
  }

  void transfer(StateTransfer state) {
    List.of(fast, clean, slow, usualFast, usualSlow).forEach(recent -> recent.transfer(state));
  }
}
