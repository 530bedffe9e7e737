package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import java.util.function.Consumer;

/**
 * Follows one trigger channel. Each new code is a stimulus, but for the line's resting value and
 * the steps of its bits.
 */
public final class TriggerLine {
  private final TriggerCodes codes;
  private final int channel;

  public TriggerLine(int channel, double sfreq) {
    this.channel = channel;
    codes = new TriggerCodes(sfreq);
  }

  /** Whether the line has had so many codes that it must be a signal, and gives no more stimuli. */
  public boolean isAnalog() {
    return codes.isAnalog();
  }

  /**
   * Takes the next block; a stimulus is labelled with its code, and is found one sample after it.
   */
  public void scan(Block block, Consumer<Stimulus> found) {
    codes.scan(block, channel, found);
  }
}
