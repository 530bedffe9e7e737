package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;

/**
 * What the reader of a format has found. What only some formats say goes to {@link
 * Reading#remarks}.
 *
 * @param markers in any order, without those of the trigger channels
 */
public record Contents(Layout layout, Frames frames, Spans spans, List<Stimulus> markers) {}
