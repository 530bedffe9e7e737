package io.neurodrip.core.responses;

import io.neurodrip.core.statistics.Ranks;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One site of a label's response as it is now, for people to look at. What is not known is NaN.
 *
 * @param peakName as the protocol has it, or empty
 * @param time the onset of its last clean trial
 * @param verdict {@code usual}, {@code lost} or {@code shifted}
 * @param size as a share of the baseline's: of the recent trials, or of a muscle's last sweep
 * @param latency of their peak, or of the onset of that sweep's potential
 * @param trace null until a response has been found
 */
@API(status = API.Status.INTERNAL)
public record SiteState(
    String name,
    Site.Kind kind,
    String peakName,
    double time,
    Standing standing,
    String verdict,
    double size,
    double latency,
    @Nullable Trace trace) {

  /**
   * The waveforms on one channel.
   *
   * @param from the time of the first value after the stimulus; the others lie {@code step} apart
   * @param peak the time of the baseline's peak, and {@code trough} that of its opposite extreme
   * @param amplitude the baseline's, from the one to the other
   */
  public record Trace(
      String channel,
      String unit,
      double from,
      double step,
      double[] baseline,
      double[] now,
      double peak,
      double trough,
      double amplitude) {
    /** Of an averaged response with a peak at a time, whose trough is sought up to another. */
    static Trace of(LabelState.Picture picture, List<Lead> leads, double peak, double until) {
      double[] wave = picture.baseline();
      int top =
          (int)
              Math.max(
                  0,
                  Math.min(wave.length - 1, Math.round((peak - picture.from()) / picture.step())));
      int end =
          (int)
              Math.max(
                  top + 1,
                  Math.min(wave.length, Math.round((until - picture.from()) / picture.step())));
      // Against its neighbours, since the background may have lifted the whole mean.
      double around = (wave[Math.max(0, top - 2)] + wave[Math.min(wave.length - 1, top + 2)]) / 2;
      int bottom = Ranks.largest(top, end, t -> Math.signum(around - wave[top]) * wave[t]);
      Lead lead = leads.get(picture.channel());
      return new Trace(
          lead.name(),
          lead.unit(),
          picture.from(),
          picture.step(),
          wave,
          picture.now(),
          peak,
          picture.from() + bottom * picture.step(),
          Math.abs(wave[top] - wave[bottom]));
    }
  }
}
