package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apiguardian.api.API;

/** Blocks in order that wait to be coded. */
@API(status = API.Status.INTERNAL)
public final class Backlog {
  private final Deque<Block> blocks = new ArrayDeque<>();
  private long values;

  public void add(Block block) {
    blocks.add(block);
    values += block.values().length;
  }

  public long values() {
    return values;
  }

  public boolean isEmpty() {
    return blocks.isEmpty();
  }

  /** The first sample that waits; there must be one. */
  public long first() {
    return blocks.element().first();
  }

  /** Removes the first block, or the part of it before a sample, which must lie after its start. */
  public Block removeBefore(long end) {
    Block block = blocks.remove();
    if (block.end() > end) {
      blocks.addFirst(block.slice(end, block.end()));
      block = block.slice(block.first(), end);
    }
    values -= block.values().length;
    return block;
  }

  /** The samples before one, which stay here. */
  public List<Block> before(long end) {
    return blocks.stream()
        .takeWhile(block -> block.first() < end)
        .map(block -> block.slice(block.first(), Math.min(end, block.end())))
        .toList();
  }

  public void transfer(StateTransfer state) {
    Block.transfer(state, blocks);
    values = state.integer(values);
  }
}
