package io.neurodrip.jobs;

import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.vitals.Trend;
import java.util.List;

/**
 * What the coding operator of release 0.1.0 handed to the windows.
 *
 * @deprecated the job no longer uses it; {@link CodedStreams} has what the coding finds
 */
@Deprecated
public record Handover(
    String recording,
    Take take,
    long appended,
    Input input,
    List<Era> eras,
    List<Activation> activations,
    List<Mask> masks,
    List<Trend> trends,
    List<SampleClock.Anchor> anchors,
    double progress,
    boolean ended,
    long nextStart) {
  /**
   * How far the samples have come, coded or not.
   *
   * @param blockSeconds the length of the last block
   */
  public record Input(double received, double blockSeconds, boolean ended) {}
}
