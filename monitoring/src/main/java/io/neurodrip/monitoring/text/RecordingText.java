package io.neurodrip.monitoring.text;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.recording.Stimulus;
import java.util.List;
import java.util.Map;

/**
 * What a recording's file holds.
 *
 * @deprecated nothing in neurodrip uses it; the command {@code inspect} prints the same
 */
@Deprecated
public final class RecordingText {
  private RecordingText() {}

  public static String of(Recording recording, List<Stimulus> stimuli) {
    return new Inspection(recording, stimuli, "", Map.of(), "").text();
  }

  public static String json(Recording recording, List<Stimulus> stimuli) {
    return new Inspection(recording, stimuli, "", Map.of(), "").json();
  }
}
