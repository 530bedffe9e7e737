package io.neurodrip.connectors.recordings;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Mask;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import org.apiguardian.api.API;

/** Where a file's frames lie on the recording's clock, which gaps make longer than their count. */
@API(status = API.Status.INTERNAL)
public final class Spans {
  /** The sample of each frame that follows a gap. */
  private final NavigableMap<Long, Long> starts = new TreeMap<>(Map.of(0L, 0L));

  /** Takes frames in order. A sample that is not later than due changes nothing. */
  public void place(long frame, long sample) {
    if (sample > sampleOf(frame)) {
      starts.put(frame, sample);
    }
  }

  public long sampleOf(long frame) {
    Map.Entry<Long, Long> start = Objects.requireNonNull(starts.floorEntry(frame));
    return start.getValue() + frame - start.getKey();
  }

  /** The frame after the last one that follows this one with no gap. */
  public long endOf(long frame, long count) {
    return Math.min(count, Objects.requireNonNullElse(starts.higherKey(frame), count));
  }

  List<Mask> gaps(double sfreq, long count) {
    List<Mask> gaps = new ArrayList<>();
    for (long frame : starts.subMap(1L, Math.max(1, count)).keySet()) {
      double onset = (double) (sampleOf(frame - 1) + 1) / sfreq;
      gaps.add(
          new Mask(onset, (double) sampleOf(frame) / sfreq, MaskReason.GAP.label(), List.of()));
    }
    return gaps;
  }
}
