package io.neurodrip.core.vitals;

import io.neurodrip.core.recording.Channel;
import java.util.List;

/**
 * A short piece of some channels, filtered for people to look at.
 *
 * @param values sample by sample, in SI units
 */
public record Preview(double onset, double sfreq, List<Channel> channels, float[] values) {}
