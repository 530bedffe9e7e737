package io.neurodrip.core.experiment;

import org.apiguardian.api.API;

/**
 * What people are shown of an answer over a whole recording. A {@code map} has a value for each
 * channel of the take's tape.
 */
@API(status = API.Status.INTERNAL)
public sealed interface Picture {
  /**
   * A contrast or a slope on its clearest channel, from a time after the stimulus on.
   *
   * @param high the average of the first label, or the response at a number one deviation above the
   *     mean; {@code low} is the other
   * @param effect their difference or the slope, and {@code reach} the half width of its 95% band
   */
  record Waves(
      double from,
      double step,
      double[] high,
      double[] low,
      double[] effect,
      double[] reach,
      double[] map)
      implements Picture {}

  /**
   * The power that passes a rhythm's filter, each trial through that of the trials before it.
   *
   * @param changes by frequency and time, against the time before the stimulus; −0.3 is a fall by
   *     30%
   * @param course the same over the rhythm's band
   */
  record Spectrogram(
      double from,
      double step,
      double[] frequencies,
      double[][] changes,
      double[] course,
      double[] map)
      implements Picture {}
}
