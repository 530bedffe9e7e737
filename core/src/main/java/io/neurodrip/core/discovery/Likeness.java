package io.neurodrip.core.discovery;

import io.neurodrip.core.events.Lines;
import io.neurodrip.core.events.Template;

/** How alike two templates are. */
final class Likeness {
  /** A shape that is this like a template is that template. */
  static final double KNOWN = 0.88;

  /** A transient that is this like the wavelet of a rhythm is a burst of it. */
  private static final double RHYTHMIC = 0.72;

  private Likeness() {}

  /**
   * Their best correlation, over shifts of up to a quarter of their length. The patterns count for
   * less, as they drift with posture and breath.
   */
  static double of(Template one, Template other) {
    double spatial = overChannels(one, other);
    float[] signed =
        Lines.scaled(other.waveform(), Math.copySign(Math.sqrt(Math.abs(spatial)), spatial));
    return Lines.dot(
        one.waveform(), signed, Lines.bestShift(one.waveform(), signed, signed.length / 4));
  }

  /**
   * The correlation of two patterns, at the sensors or as their spatial filters see each other's,
   * whichever is the closer. A small source's pattern holds some of the loud background, which
   * makes two estimates of it differ at the sensors, and which the filters do not pass.
   */
  private static double overChannels(Template one, Template other) {
    double plain = Lines.dot(one.pattern(), other.pattern());
    double forth = Lines.dot(one.profile().filter(), other.pattern());
    double back = Lines.dot(other.profile().filter(), one.pattern());
    return forth * back > plain * plain
        ? Math.copySign(Math.sqrt(Math.min(1, forth * back)), forth)
        : plain;
  }

  /** Whether there are enough channels to tell sources apart, and two templates are of the same. */
  static boolean isOneSource(Template one, Template other) {
    return Template.isOneSource(one.pattern().length, overChannels(one, other));
  }

  /** Whether a transient has the waveform of a rhythm's burst, caught at one phase. */
  static boolean isBurstOf(Template rhythm, Template shape) {
    return rhythm.resemblance(shape) > RHYTHMIC;
  }

  /** Whether a transient would only share the occurrences of another template. */
  static boolean isCopyOf(Template other, Template shape) {
    return isOneSource(other, shape)
        && (other.profile().isRhythm() ? isBurstOf(other, shape) : of(other, shape) > KNOWN);
  }
}
