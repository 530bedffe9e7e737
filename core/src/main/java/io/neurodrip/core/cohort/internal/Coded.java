package io.neurodrip.core.cohort.internal;

import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;

/** One person's recordings as events on one clock, with masks over the time between them. */
public record Coded(
    List<Activation> activations, List<Mask> masks, List<Stimulus> stimuli, double duration) {}
