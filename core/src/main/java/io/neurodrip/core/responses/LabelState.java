package io.neurodrip.core.responses;

import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One label's response as it is now, for people to look at.
 *
 * @param time the onset of its last trial
 * @param stimuli all that it has had
 * @param baselineTrials those that its baseline is made of
 * @param recentTrials those that the estimate is of
 * @param picture null until a response has been found, and for a label of the protocol
 * @param sites those of the protocol, or else the parts that are watched; and the muscles
 */
@API(status = API.Status.INTERNAL)
public record LabelState(
    String label,
    double time,
    int stimuli,
    int baselineTrials,
    boolean baselineFull,
    int recentTrials,
    Estimate estimate,
    Standing standing,
    @Nullable Picture picture,
    List<SiteState> sites) {

  /**
   * The waveforms on one channel, in its readable unit.
   *
   * @param from the time of the first value after the stimulus; the others lie {@code step} apart
   * @param map the baseline's value on each channel at its peak
   */
  public record Picture(
      int channel, double from, double step, double[] baseline, double[] now, double[] map) {}
}
