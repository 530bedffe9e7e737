package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Puts blocks back in order and drops the samples that came before.
 *
 * <p>A hole is given up once four blocks and a second of signal wait behind it. That depends on the
 * blocks alone, never on the wall clock, so a replay decides the same.
 */
public final class BlockOrder {
  private static final int PATIENCE_BLOCKS = 4;

  private final double patienceSamples;
  private final PriorityQueue<Block> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Block::first));
  private long waitingSamples;
  private long next;

  public BlockOrder(double sfreq) {
    patienceSamples = sfreq;
  }

  /** The index after the last sample handed on. */
  public long next() {
    return next;
  }

  /** Takes a block, and hands on every block that is now due. */
  public void offer(Block block, Consumer<Block> inOrder) {
    if (block.first() > next
        && waiting.stream()
            .anyMatch(held -> held.first() == block.first() && held.end() >= block.end())) {
      return;
    }
    waiting.add(block);
    waitingSamples += block.samples();
    while (!waiting.isEmpty()
        && (waiting.element().first() <= next
            || (waiting.size() >= PATIENCE_BLOCKS && waitingSamples >= patienceSamples))) {
      release(inOrder);
    }
  }

  /** Hands on whatever still waits. */
  public void finish(Consumer<Block> inOrder) {
    while (!waiting.isEmpty()) {
      release(inOrder);
    }
  }

  private void release(Consumer<Block> inOrder) {
    Block block = waiting.remove();
    waitingSamples -= block.samples();
    if (block.end() > next) {
      inOrder.accept(block.slice(Math.max(next, block.first()), block.end()));
      next = block.end();
    }
  }

  public void transfer(StateTransfer state) {
    Block.transfer(state, waiting);
    waitingSamples = state.integer(waitingSamples);
    next = state.integer(next);
  }
}
