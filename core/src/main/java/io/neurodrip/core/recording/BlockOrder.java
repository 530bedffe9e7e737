package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Puts blocks back in order and drops the samples that came before.
 *
 * <p>A hole is given up once four blocks and a second of signal have come in a row behind it. A
 * block that the stream keeps passing by, and never reaches, was a stray. Both depend on the blocks
 * alone, never on the wall clock, so a replay decides the same.
 */
public final class BlockOrder {
  private static final int PATIENCE_BLOCKS = 4;

  /** Strays are dropped after this many times as long as a hole is waited for. */
  private static final int STRAY_PATIENCE = 8;

  private final double sfreq;
  private final PriorityQueue<Block> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Block::first));
  private long next;

  /** The blocks that came in a row while others waited: all early, or else all in order. */
  private boolean early;

  private int blocks;
  private long samples;

  /** The last hole that was given up. */
  private long holeStart;

  private long holeEnd;

  public BlockOrder(double sfreq) {
    this.sfreq = sfreq;
  }

  /** The index after the last sample handed on. */
  public long next() {
    return next;
  }

  /** Whether a block has come too late: its time has been reported as a gap. */
  public boolean hasGivenUp(Block block) {
    return block.first() >= holeStart && block.end() <= holeEnd;
  }

  /**
   * Takes a block, hands on every block that is now due, and returns how many strays it dropped.
   */
  public int offer(Block block, Consumer<Block> inOrder) {
    if (block.end() <= next
        || waiting.stream()
            .anyMatch(held -> held.first() == block.first() && held.end() >= block.end())) {
      return 0;
    }
    if (early != (block.first() > next)) {
      early = !early;
      blocks = 0;
      samples = 0;
    }
    blocks++;
    samples += block.samples();
    waiting.add(block);
    if (early && hasLasted(1)) {
      holeStart = next;
      holeEnd = waiting.element().first();
      next = holeEnd;
    }
    int released = 0;
    for (; !waiting.isEmpty() && waiting.element().first() <= next; released++) {
      release(inOrder);
    }
    if (waiting.isEmpty() || (released > 1 && !early)) {
      blocks = 0;
      samples = 0;
    }
    int strays = !early && hasLasted(STRAY_PATIENCE) ? waiting.size() : 0;
    if (strays > 0) {
      waiting.clear();
    }
    return strays;
  }

  private boolean hasLasted(int times) {
    return blocks >= times * PATIENCE_BLOCKS && (double) samples >= times * sfreq;
  }

  /** Hands on whatever still waits, and returns how many strays it dropped instead. */
  public int finish(Consumer<Block> inOrder) {
    int strays = !early && hasLasted(1) ? waiting.size() : 0;
    while (strays == 0 && !waiting.isEmpty()) {
      release(inOrder);
    }
    waiting.clear();
    return strays;
  }

  private void release(Consumer<Block> inOrder) {
    Block block = waiting.remove();
    if (block.end() > next) {
      inOrder.accept(block.slice(Math.max(next, block.first()), block.end()));
      next = block.end();
    }
  }

  public void transfer(StateTransfer state) {
    Block.transfer(state, waiting);
    next = state.integer(next);
    early = state.flag(early);
    blocks = state.integer(blocks);
    samples = state.integer(samples);
    holeStart = state.integer(holeStart);
    holeEnd = state.integer(holeEnd);
  }
}
