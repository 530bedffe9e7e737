package io.neurodrip.core.epochs;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.recording.Layout;
import java.util.List;

/**
 * How trials are cut for a decoder.
 *
 * @param start the time of a trial's first sample, from its stimulus
 */
public record TrialShape(List<String> channels, Band band, double sfreq, double start, int length) {
  private static final int MAX_VALUES = 1 << 20;

  public TrialShape {
    channels = List.copyOf(channels);
    Layout.checkRate("sfreq", sfreq);
    if (length < 1
        || channels.isEmpty()
        || (long) length * channels.size() > MAX_VALUES
        || !(start >= -20 && start + length / sfreq <= 20)) {
      throw new BadInputException(
          "a trial has 1 to " + MAX_VALUES + " values, within 20 s of its stimulus");
    }
  }
}
