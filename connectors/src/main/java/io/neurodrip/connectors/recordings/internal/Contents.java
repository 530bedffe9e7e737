package io.neurodrip.connectors.recordings.internal;

import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;

/**
 * What the reader of a format has found.
 *
 * @param markers in any order
 * @param marksTriggers whether they already hold the changes of the trigger channels
 */
public record Contents(
    Layout layout, Frames frames, Spans spans, List<Stimulus> markers, boolean marksTriggers) {
  public Contents(Layout layout, Frames frames, Spans spans, List<Stimulus> markers) {
    this(layout, frames, spans, markers, false);
  }
}
