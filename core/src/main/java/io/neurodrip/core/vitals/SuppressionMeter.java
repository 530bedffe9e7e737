package io.neurodrip.core.vitals;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;

/**
 * Measures one channel's suppression ratio: the share of the last 63 s in quiet stretches of at
 * least 0.5 s within ±5 µV.
 *
 * <p>A stretch that is full of fast activity is an awake or lightly sedated brain with low voltage,
 * and does not count. Faulty seconds are left out, so a lead that is off never looks like a quiet
 * brain.
 */
final class SuppressionMeter {
  static final int SECONDS = 63;

  /**
   * A ratio needs so many sound seconds. It is a share of at least half a minute, or one pause
   * would make it high.
   */
  private static final int MIN_SECONDS = 5;

  private static final int MIN_SPAN_SECONDS = 30;
  private static final int MIN_ALPHA_SECONDS = 20;

  private static final double QUIET_VOLTS = 5e-6;
  private static final double QUIET_SECONDS = 0.5;

  /**
   * Activity over 8 Hz is gone under this RMS, or under a share of the channel's usual alpha
   * rhythm.
   */
  private static final double FAST_VOLTS = 0.7e-6;

  private static final double FAST_SHARE = 1.0 / 3;

  /**
   * After a fault a monitor may pass the EEG at a low gain, so for a while only {@link #FAST_VOLTS}
   * counts.
   */
  private static final int WARY_SECONDS = 30;

  /** The filters ring for this long after a burst. */
  private static final double SETTLING_SECONDS = 0.1;

  /** A shorted input may take this long to be recognised. */
  private static final int MAX_RETRACTED_SECONDS = 6;

  /**
   * In µV from 1 to 8 Hz. A channel that has always been quiet, and under this, may have been
   * shorted all along.
   */
  private static final double ALIVE = 0.3;

  /**
   * A suppressed brain has this many times the density from 1 to 8 Hz as over 25 Hz. Noise and
   * muscle do not.
   */
  private static final double MIN_SLOPE = 2;

  /** That is judged once a stretch has held so many whole spectra. */
  private static final int SLOPE_SPECTRA = 3;

  private final double sfreq;
  private final int needed;
  private final int settling;
  private final Recent shares = new Recent(SECONDS);

  /** The RMS from 8 to 13 Hz in seconds with no quiet stretch. */
  private final Recent alpha = new Recent(120);

  private double fastLimit = FAST_VOLTS;
  private boolean hasLived;
  private int wary;

  /**
   * The open quiet stretch: its samples, those not yet counted, and the energy of their fast
   * activity.
   */
  private int run;

  private int uncounted;
  private double energy;

  /**
   * The spectra that lie within it: their count, and the sums of their densities from 1 to 8 Hz and
   * over 25 Hz.
   */
  private final double[] within = new double[3];

  /** The open second. */
  private int suppressed;

  private boolean hasFault;
  private boolean hasQuiet;

  SuppressionMeter(double sfreq) {
    this.sfreq = sfreq;
    needed = (int) Math.ceil(QUIET_SECONDS * sfreq);
    settling = (int) (SETTLING_SECONDS * sfreq);
  }

  /** {@code fast} is the part of the signal over 8 Hz. */
  void add(float volts, float fast, boolean faulty) {
    if (faulty) {
      retractStretch();
      hasFault = true;
      wary = WARY_SECONDS;
      endStretch();
    } else if (Math.abs(volts) > QUIET_VOLTS) {
      if (run > 0) {
        count();
        endStretch();
      }
    } else {
      run = Math.min(run + 1, Integer.MAX_VALUE - 1);
      uncounted++;
      energy += run > settling ? (double) fast * fast : 0;
    }
  }

  private void endStretch() {
    Arrays.fill(within, 0);
    run = 0;
    uncounted = 0;
    energy = 0;
  }

  private void retractStretch() {
    shares.retract((int) Math.min(MAX_RETRACTED_SECONDS, Math.ceil(run / sfreq)));
  }

  private void count() {
    if (run >= needed) {
      hasQuiet = true;
      int measured = Math.min(uncounted, run - settling);
      suppressed +=
          energy <= measured * Math.pow(wary > 0 ? FAST_VOLTS : fastLimit, 2) ? uncounted : 0;
      uncounted = 0;
      energy = 0;
    }
  }

  void endSecond(Spectrum spectrum) {
    count();
    hasLived |= spectrum.amplitude(1, 8) > ALIVE || spectrum.amplitude(8, 30) > 1e6 * QUIET_VOLTS;
    if (run >= 2 * sfreq && spectrum.isKnown()) {
      within[0]++;
      within[1] += spectrum.density(1, 8);
      within[2] += spectrum.density(25, 45);
    }
    boolean isNoise =
        suppressed > 0 && within[0] >= SLOPE_SPECTRA && within[1] < MIN_SLOPE * within[2];
    if (isNoise) {
      retractStretch();
    }
    shares.add(hasFault || isNoise || !hasLived ? Double.NaN : suppressed / sfreq);
    if (!hasQuiet && spectrum.isKnown()) {
      alpha.add(1e-6 * spectrum.amplitude(8, 13));
    }
    double usual = hasQuiet || run > 0 ? alpha.median(MIN_ALPHA_SECONDS) : Double.NaN;
    fastLimit = Double.isNaN(usual) ? fastLimit : Math.max(FAST_VOLTS, FAST_SHARE * usual);
    wary = Math.max(0, wary - 1);
    suppressed = 0;
    hasFault = false;
    hasQuiet = false;
  }

  /** Takes over a second that an older format of the state has measured. */
  void addPast(double share) {
    shares.add(share);
    hasLived |= !Double.isNaN(share);
  }

  double ratio() {
    double[] known = shares.known();
    return known.length < MIN_SECONDS
        ? Double.NaN
        : Math.min(1, Arrays.stream(known).sum() / Math.max(MIN_SPAN_SECONDS, known.length));
  }

  void transfer(StateTransfer state) {
    shares.transfer(state);
    alpha.transfer(state);
    fastLimit = state.real(fastLimit);
    hasLived = state.flag(hasLived);
    wary = state.integer(wary);
    run = state.integer(run);
    uncounted = state.integer(uncounted);
    energy = state.real(energy);
    state.fill(within);
    suppressed = state.integer(suppressed);
    hasFault = state.flag(hasFault);
    hasQuiet = state.flag(hasQuiet);
  }
}
