package io.neurodrip.jobs;

import io.neurodrip.core.pointprocess.SlidingWindows;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.SampleClock;
import java.util.List;

/**
 * What coding hands to the windows after a record. Flink needs it to be public.
 *
 * @param appended that of the newest record of samples
 * @param progress every activation and every mask of all channels before this time has come
 */
public record Handover(
    String recording,
    Take take,
    long appended,
    List<SlidingWindows.Era> eras,
    List<Activation> activations,
    List<Mask> masks,
    List<SampleClock.Anchor> anchors,
    double progress,
    boolean ended) {}
