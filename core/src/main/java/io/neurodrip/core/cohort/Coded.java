package io.neurodrip.core.cohort;

import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;
import org.apiguardian.api.API;

/** One person's recordings as events on one clock, with masks over the time between them. */
@API(status = API.Status.INTERNAL)
public record Coded(
    List<Activation> activations, List<Mask> masks, List<Stimulus> stimuli, double duration) {}
