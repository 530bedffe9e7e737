package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.Collection;

/**
 * Consecutive samples of every channel.
 *
 * @param first the index of the first sample
 * @param time that sample's time on the sender's clock, or NaN
 * @param values sample by sample, in each channel's own unit; NaN where a value is missing
 */
public record Block(long first, double time, int channels, float[] values) {
  static final Block BLANK = new Block(0, 0, 1, new float[0]);

  public int samples() {
    return values.length / channels;
  }

  /** The index after the last sample. */
  public long end() {
    return first + samples();
  }

  /** The samples in [from, to), which must lie within this block. */
  public Block slice(long from, long to) {
    if (from == first && to == end()) {
      return this;
    }
    float[] part =
        Arrays.copyOfRange(values, (int) (from - first) * channels, (int) (to - first) * channels);
    return new Block(from, from == first ? time : Double.NaN, channels, part);
  }

  /** Saves or restores a queue of blocks. */
  public static void transfer(StateTransfer state, Collection<Block> blocks) {
    state.items(blocks, () -> BLANK, block -> block.transfer(state));
  }

  Block transfer(StateTransfer state) {
    float[] moved = Arrays.copyOf(values, state.integer(values.length));
    state.fill(moved);
    return new Block(state.integer(first), state.real(time), state.integer(channels), moved);
  }
}
