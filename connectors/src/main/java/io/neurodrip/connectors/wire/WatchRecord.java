package io.neurodrip.connectors.wire;

import java.util.List;
import java.util.Map;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A record of the topic {@code watch}, as {@link Binding} reads it. Each branch of the job fills
 * only some of the components.
 *
 * @param counts in a branch's last record, how many records it has sent to each topic
 * @param masked the masked share of the last 20 s
 * @param blind the atoms that masked channels hide
 */
@API(status = API.Status.INTERNAL)
public record WatchRecord(
    String branch,
    boolean ended,
    Map<String, Long> counts,
    List<AlertRecord> alerts,
    List<Label> responses,
    List<String> eegWatched,
    double time,
    double masked,
    List<Baseline> baselines,
    List<Integer> blind,
    List<String> rulesOff,
    List<String> labelsOff) {
  /**
   * A label's own response over its recent trials.
   *
   * @param time the onset of its last trial, masked or not
   * @param paused whether it has a baseline and cannot be watched just now
   * @param latency NaN unless the recent trials show the response
   * @param baselineLatency NaN until a response has been found
   */
  public record Label(
      String label,
      double time,
      int stimuli,
      boolean watched,
      boolean paused,
      String reason,
      int expectedDelay,
      double p,
      double size,
      Binding.Bounds sizeCi,
      double latency,
      Binding.Bounds latencyCi,
      double baselineLatency,
      @Nullable Waveform waveform,
      List<Site> sites) {
    /** Whether it is judged by its muscles' single sweeps alone. */
    public boolean isSwept() {
      return !sites.isEmpty() && sites.stream().allMatch(Site::isMuscle);
    }
  }

  /**
   * One site of a label's response.
   *
   * @param name of its peak, or empty
   * @param time the onset of its last clean trial
   * @param amplitude from peak to trough, in the unit of its {@code waveform}
   */
  public record Site(
      String site,
      String kind,
      String name,
      double time,
      String verdict,
      boolean watched,
      String reason,
      int expectedDelay,
      double size,
      double amplitude,
      double latency,
      double baselineLatency,
      @Nullable Trace waveform) {
    public boolean isMuscle() {
      return kind.equals("muscle");
    }
  }

  /** A site's present waveform, from a time after the stimulus on. */
  public record Trace(String channel, String unit, double from, double step, List<Double> now) {}

  /** A response's value on each channel at its peak, in readable units. */
  public record Waveform(List<Double> map) {}

  /** An atom whose response to a label is watched. */
  public record Baseline(int atom, String label) {}
}
