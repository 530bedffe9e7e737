package io.neurodrip.core.simulation;

import io.neurodrip.core.recording.ScalpPosition;
import java.util.Locale;

/** What a simulated head does. Each is a rank-1 atom, numbered by its place here. */
public enum Source {
  /** As it looks behind an amplifier's high-pass, with an undershoot. */
  BLINK(110, 0.12, 0, 1.0, 0.3),
  HEARTBEAT(32, 0, -1.1, -0.5, 0.8),
  ALPHA(24, 0.35, 0, -0.7, 0.35),
  /** The sharp, phase-locked answer to a tone. */
  EVOKED(26, 0.05, 0, 0.15, 0.35),
  /** The beta burst that follows a touch at a loose delay, so that it cancels in an average. */
  INDUCED(32, 0.15, -0.42, -0.05, 0.25);

  /** The length of every waveform; its peak lies in the middle. */
  static final double SECONDS = 0.5;

  /** The peak at the source's centre. */
  final double microvolts;

  /** Occurrences a second that no stimulus causes. */
  final double baseline;

  private final double x;
  private final double y;
  private final double spread;

  Source(double microvolts, double baseline, double x, double y, double spread) {
    this.microvolts = microvolts;
    this.baseline = baseline;
    this.x = x;
    this.y = y;
    this.spread = spread;
  }

  @SuppressWarnings("EnumOrdinal") // The order is the dictionary's.
  public int atom() {
    return ordinal();
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  double[] topography() {
    return Cap.topography(new ScalpPosition(x, y), spread);
  }

  /** The waveform at some seconds from its peak. */
  double wave(double t) {
    if (Math.abs(t) >= SECONDS / 2) {
      return 0;
    }
    double taper = Math.min(1, (SECONDS / 2 - Math.abs(t)) / 0.05);
    return taper
        * switch (this) {
          case BLINK ->
              1.1 * bell(t, 0.04) - 0.25 * bell(t + 0.1, 0.06) - 0.48 * bell(t - 0.12, 0.06);
          case HEARTBEAT ->
              bell(t, 0.014)
                  - 0.2 * bell(t + 0.035, 0.012)
                  - 0.3 * bell(t - 0.035, 0.012)
                  + 0.15 * bell(t - 0.17, 0.03);
          case ALPHA -> bell(t, 0.09) * Math.cos(2 * Math.PI * 10 * t);
          case EVOKED -> 0.3 * bell(t + 0.06, 0.016) - bell(t, 0.02) + 0.55 * bell(t - 0.09, 0.028);
          case INDUCED -> bell(t, 0.045) * Math.cos(2 * Math.PI * 20 * t);
        };
  }

  private static double bell(double t, double sigma) {
    return StrictMath.exp(-t * t / (2 * sigma * sigma));
  }
}
