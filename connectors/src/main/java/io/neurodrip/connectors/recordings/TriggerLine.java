package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Follows one trigger channel: each change to a code other than 0 is a stimulus. */
public final class TriggerLine {
  private static final int MAX_CODES = 1000;

  private final Map<Long, String> labels = new HashMap<>();
  private final int channel;
  private final double sfreq;
  private float previous = Float.NaN;

  public TriggerLine(int channel, double sfreq) {
    this.channel = channel;
    this.sfreq = sfreq;
  }

  /** It has had too many codes to be anything but a signal, and gives no more stimuli. */
  public boolean isAnalog() {
    return labels.size() > MAX_CODES;
  }

  /** Takes the next block; a stimulus is labelled with its code. */
  public void scan(Block block, Consumer<Stimulus> found) {
    for (int t = 0; t < block.samples() && !isAnalog(); t++) {
      float code = (float) Math.rint(block.values()[t * block.channels() + channel]);
      if (code != previous && code != 0 && Float.isFinite(code) && !Float.isNaN(previous)) {
        found.accept(
            new Stimulus(
                (double) (block.first() + t) / sfreq,
                labels.computeIfAbsent((long) code, Object::toString)));
      }
      previous = Float.isFinite(code) ? code : previous;
    }
  }
}
