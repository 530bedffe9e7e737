package io.neurodrip.core.responses;

import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.simd.Matrix;
import java.util.ArrayList;
import java.util.List;

/**
 * The band and the span in which a response is sought.
 *
 * @param rate frames a second
 * @param from the time of the span's first frame after the stimulus
 * @param length the span's frames
 */
record Timescale(double rate, Band band, double from, int length) {
  /** Cortical responses: N100, P300 and the like. */
  private static final Band SLOW_BAND = new Band(0.5, 64.0 / 3);

  private static final double SLOW_SECONDS = 0.8;

  /** The first cortical volley, such as the median nerve's N20. */
  private static final Band FAST_BAND = new Band(5, 250);

  private static final double FAST_SECONDS = 0.08;
  private static final double FAST_FROM = 0.008;
  private static final double FAST_MIN_SFREQ = 400;

  /** A span starts after this share of its end, since no response begins at its stimulus. */
  private static final double ONSET_SHARE = 0.05;

  private static final double FRAMES_PER_CYCLE = 3;
  private static final int MIN_LENGTH = 8;
  private static final int MAX_LENGTH = 128;
  private static final double MIN_SFREQ = 20;

  /**
   * The one that {@code --epoch} or {@code --average-band} asks for, or else those that the
   * recording's rate allows, the slower first. None, if its rate is too low.
   */
  static List<Timescale> of(AverageSettings settings, double sfreq) {
    boolean hasBand = !settings.band().equals(AverageSettings.DEFAULTS.band());
    boolean hasEpoch =
        !settings.epoch().equals(AverageSettings.DEFAULTS.epoch()) && settings.epoch().to() > 0;
    List<Timescale> scales = new ArrayList<>();
    if (hasBand || hasEpoch) {
      // A span alone keeps the slow scale's count of cycles. A band alone keeps its span, unless it
      // is a fast one.
      double cycles = SLOW_BAND.high() * SLOW_SECONDS;
      double high = Math.min(settings.band().high(), sfreq / 2);
      double fastSpan = Math.min(SLOW_SECONDS, MAX_LENGTH / FRAMES_PER_CYCLE / high);
      double bandSpan = settings.band().low() < FAST_BAND.low() ? SLOW_SECONDS : fastSpan;
      double to = hasEpoch ? settings.epoch().to() : bandSpan;
      double from = Math.max(hasEpoch ? settings.epoch().from() : 0, ONSET_SHARE * to);
      // Whitening deals with slow noise better than a high-pass, so a given edge only lowers this
      // one.
      double slowest = SLOW_BAND.low() * SLOW_SECONDS / to;
      double low = hasBand ? Math.min(slowest, settings.band().low()) : slowest;
      scales.add(of(low, hasBand ? high : cycles / (to - from), from, to, sfreq));
    } else {
      scales.add(
          of(SLOW_BAND.low(), SLOW_BAND.high(), ONSET_SHARE * SLOW_SECONDS, SLOW_SECONDS, sfreq));
      if (sfreq >= FAST_MIN_SFREQ) {
        scales.add(of(FAST_BAND.low(), FAST_BAND.high(), FAST_FROM, FAST_SECONDS, sfreq));
      }
    }
    return scales.stream()
        .filter(one -> sfreq >= MIN_SFREQ && one.length >= MIN_LENGTH && one.rate > sfreq / 10_000)
        .toList();
  }

  private static Timescale of(double low, double high, double from, double to, double sfreq) {
    double wanted = Math.min(FRAMES_PER_CYCLE * high, MAX_LENGTH / (to - from));
    double rate = sfreq > 1.4 * wanted ? wanted : sfreq;
    // Drift must always go, and the high-pass must leave something.
    double edge = Math.min(Math.max(low, 0.1 / to), wanted / FRAMES_PER_CYCLE / 1.25);
    int length = (int) Math.round((to - from) * rate);
    return new Timescale(rate, new Band(edge, wanted / FRAMES_PER_CYCLE), from, length);
  }

  /** The frame of the span, with its fraction, at a time after the stimulus. */
  double frameAt(double time) {
    return (time - from) * rate;
  }

  double timeAt(double frame) {
    return from + frame / rate;
  }

  double seconds() {
    return length / rate;
  }

  /** Whether its span ends within 150 ms, as those of the responses to a limb's nerve do. */
  boolean isEarly() {
    return timeAt(length) <= 0.15;
  }

  /** The frames by which a response may move and still be known. */
  int reach() {
    return length / 4;
  }

  /** The least frames between two activations. */
  int peakSpacing() {
    return Math.max(2, length / 8);
  }

  /** The frames of a trial: the span, with the reach on either side. */
  int trialLength() {
    return length + 2 * reach();
  }

  /** The span of a trial, without the reach on either side. */
  Matrix span(Matrix trial) {
    return trial.rows(reach(), length);
  }

  /** When a trial's last frame lies after its stimulus, with those that finding a peak needs. */
  double trialEnd() {
    return from + (length + reach() + peakSpacing() + 3) / rate;
  }

  /** A match is taken at every half frame of the reach. This is the index of no shift. */
  int unshifted() {
    return 2 * reach();
  }

  int shifts() {
    return 2 * unshifted() + 1;
  }

  /** The seconds between two shifts. */
  double shiftStep() {
    return 0.5 / rate;
  }
}
