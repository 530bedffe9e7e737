package io.neurodrip.core.epochs;

import io.neurodrip.core.recording.Channel;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A label's running average, in SI units.
 *
 * @param time the onset of its last trial
 * @param from the time of the first value, from the stimulus
 * @param values a row per channel; NaN for one with no clean trial
 * @param shown the channel that the peak is of
 * @param baseline on that channel
 * @param watched whether the baseline is clear enough to raise alerts against
 */
public record Average(
    String label,
    double time,
    List<Channel> channels,
    double from,
    double sfreq,
    double[][] values,
    int shown,
    Peak peak,
    @Nullable Peak baseline,
    boolean watched) {
  /**
   * The largest deflection of a wave within the chosen window.
   *
   * @param noise the standard error of one of its values
   */
  public record Peak(double[] wave, int trials, double amplitude, double latency, double noise) {}
}
