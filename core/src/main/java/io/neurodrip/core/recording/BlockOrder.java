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

  /** No mere disorder puts a block this far ahead, so such a stray is dropped sooner. */
  private static final double FAR_SECONDS = 60;

  /** A block, and how many blocks and samples had been handed on when it came. */
  private record Held(Block block, long blocks, long samples) {}

  private final double sfreq;
  private final PriorityQueue<Held> waiting =
      new PriorityQueue<>(Comparator.comparingLong(held -> held.block.first()));
  private long next;
  private long handedBlocks;
  private long handedSamples;

  /** What has come early, in a row. */
  private int earlyBlocks;

  private long earlySamples;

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
            .anyMatch(
                held -> held.block.first() == block.first() && held.block.end() >= block.end())) {
      return 0;
    }
    boolean early = block.first() > next;
    earlyBlocks = early ? earlyBlocks + 1 : 0;
    earlySamples = early ? earlySamples + block.samples() : 0;
    waiting.add(new Held(block, handedBlocks, handedSamples));
    if (hasLasted(earlyBlocks, earlySamples, 1)) {
      holeStart = next;
      holeEnd = waiting.element().block.first();
      next = holeEnd;
    }
    while (!waiting.isEmpty() && waiting.element().block.first() <= next) {
      release(inOrder);
    }
    if (waiting.isEmpty()) {
      earlyBlocks = 0;
      earlySamples = 0;
    }
    return dropStrays(STRAY_PATIENCE, PATIENCE_BLOCKS);
  }

  private boolean hasLasted(long blocks, long samples, int times) {
    return blocks >= (long) times * PATIENCE_BLOCKS && (double) samples >= times * sfreq;
  }

  private int dropStrays(int patience, int farPatience) {
    int before = waiting.size();
    if (earlyBlocks == 0) {
      waiting.removeIf(held -> isStray(held, patience, farPatience));
    }
    return before - waiting.size();
  }

  private boolean isStray(Held held, int patience, int farPatience) {
    long blocks = handedBlocks - held.blocks;
    double far = Math.max(FAR_SECONDS * sfreq, STRAY_PATIENCE * held.block.samples());
    return hasLasted(blocks, handedSamples - held.samples, patience)
        || (blocks >= farPatience && (double) (held.block.first() - next) > far);
  }

  /** Hands on whatever still waits, and returns how many strays it dropped instead. */
  public int finish(Consumer<Block> inOrder) {
    earlyBlocks = 0;
    int strays = dropStrays(1, 1);
    while (!waiting.isEmpty()) {
      release(inOrder);
    }
    return strays;
  }

  private void release(Consumer<Block> inOrder) {
    Block block = waiting.remove().block;
    if (block.end() > next) {
      inOrder.accept(block.slice(Math.max(next, block.first()), block.end()));
      next = block.end();
      handedBlocks++;
      handedSamples += block.samples();
    }
  }

  public void transfer(StateTransfer state) {
    state.items(
        waiting,
        () -> new Held(Block.BLANK, 0, 0),
        held ->
            new Held(
                held.block.transfer(state),
                state.integer(held.blocks),
                state.integer(held.samples)));
    next = state.integer(next);
    handedBlocks = state.integer(handedBlocks);
    handedSamples = state.integer(handedSamples);
    earlyBlocks = state.integer(earlyBlocks);
    earlySamples = state.integer(earlySamples);
    holeStart = state.integer(holeStart);
    holeEnd = state.integer(holeEnd);
  }
}
