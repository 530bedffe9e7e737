package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What the reader of a format has found. What only some formats say goes to {@link
 * Reading#remarks}.
 *
 * @param markers in any order, without those of the trigger channels
 */
@API(status = API.Status.INTERNAL)
public record Contents(Layout layout, Frames frames, Spans spans, List<Stimulus> markers) {
  /** Reads from a frame on, at most so many frames, and no further than the next gap or the end. */
  Block block(long frame, int most) {
    int length = (int) Math.min(most, spans.endOf(frame, frames.count()) - frame);
    return new Block(
        spans.sampleOf(frame), Double.NaN, layout.channels().size(), frames.read(frame, length));
  }

  Contents with(Layout other) {
    return new Contents(other, frames, spans, markers);
  }
}
