package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Follows a device's sample counter through restarts, and numbers its blocks on the recording's
 * clock.
 *
 * <p>A block with an old index is a repeat, unless its time is later than all so far or its values
 * are not those that came before. Four such blocks in a row mean that the counter has begun again;
 * fewer were strays. The blocks alone decide, never the wall clock.
 */
@API(status = API.Status.INTERNAL)
public final class DeviceCounter {
  private static final int CONFIRMING_BLOCKS = 4;

  /** A shorter pause between the two counts' times is taken for jitter. */
  private static final double JITTER_SECONDS = 0.1;

  /** A live stimulus lies this close to the newest samples. */
  private static final double LIVE_SECONDS = 5;

  /** A narrow counter wraps again and again, and is told of only so often. */
  private static final int MAX_NOTICES = 5;

  /** The blocks between two restarts, by the device's indices. */
  private static final class Count {
    final Fingerprints prints = new Fingerprints();

    /** What is added to an index to put it on the recording's clock. */
    long shift;

    long end;

    /** The newest sample with a time, and that time. */
    long timedSample;

    double time = Double.NaN;

    void transfer(StateTransfer state) {
      prints.transfer(state);
      shift = state.integer(shift);
      end = state.integer(end);
      timedSample = state.integer(timedSample);
      time = state.real(time);
    }
  }

  private final double sfreq;
  private final BlockOrder order;
  private final Consumer<Block> inOrder;
  private final Consumer<String> notices;

  /** Blocks that may begin a new count. */
  private final List<Block> suspects = new ArrayList<>();

  private Count count = new Count();
  private Count earlier = new Count();
  private int restarts;

  public DeviceCounter(
      double sfreq, BlockOrder order, Consumer<Block> inOrder, Consumer<String> notices) {
    this.sfreq = sfreq;
    this.order = order;
    this.inOrder = inOrder;
    this.notices = notices;
  }

  /** Takes a block as the device numbered it, and hands on every block that is now due. */
  public void offer(Block block) {
    if (repeatsEarlierCount(block)) {
      return;
    }
    boolean followsSuspects =
        !suspects.isEmpty() && block.first() == suspects.get(suspects.size() - 1).end();
    boolean overtakesOldCount = followsSuspects && suspects.size() > 1;
    if (block.first() < count.end ? isNew(block, followsSuspects) : overtakesOldCount) {
      suspects.add(block);
      if (suspects.size() == CONFIRMING_BLOCKS) {
        restart();
      }
      return;
    }
    if (block.first() >= count.end) {
      dropSuspects();
    }
    Block placed = shifted(block, count.shift);
    InputChecks.checkPlace(placed, sfreq, order);
    tellStrays(order.offer(placed, this::ordered), "lay far ahead of the rest");
  }

  /** Whether a block begins with the sample that is due. */
  public boolean isNext(Block block) {
    return block.first() == count.end;
  }

  private boolean isNew(Block block, boolean followsSuspects) {
    boolean isLater = block.time() > count.time && block.first() <= count.timedSample;
    return switch (count.prints.compare(block)) {
      case DIFFERENT -> true;
      case UNKNOWN -> isLater || followsSuspects;
      // A test signal begins with the same values each time. Elsewhere, a repeat was stamped anew.
      case SAME -> isLater && (block.first() == 0 || followsSuspects);
    };
  }

  private boolean repeatsEarlierCount(Block block) {
    if (block.first() >= earlier.end
        || block.time() > earlier.time + (double) (earlier.end - 1 - earlier.timedSample) / sfreq) {
      return false;
    }
    Fingerprints.Match match = earlier.prints.compare(block);
    if (count.time > earlier.time && block.time() < count.time) {
      return match != Fingerprints.Match.DIFFERENT;
    }
    return match == Fingerprints.Match.SAME && block.first() != count.end;
  }

  private void restart() {
    tellStrays(order.finish(this::ordered), "lay far ahead of the rest");
    List<Block> blocks = suspects.stream().sorted(Comparator.comparingLong(Block::first)).toList();
    suspects.clear();
    long pause = pauseBefore(blocks.get(0));
    if (++restarts <= MAX_NOTICES) {
      notices.accept(
          String.format(
              Locale.ROOT,
              "the device's counter began again at sample %d; the recording goes on from %.2f s, %s%s",
              blocks.get(0).first(),
              (double) (order.next() + pause) / sfreq,
              pause > 0
                  ? String.format(Locale.ROOT, "after a gap of %.2f s", (double) pause / sfreq)
                  : "with no gap, as no time shows one",
              restarts == MAX_NOTICES ? "; further restarts are followed without a notice" : ""));
    }
    earlier = count;
    count = new Count();
    count.shift = order.next() + pause - blocks.get(0).first();
    blocks.forEach(block -> order.offer(shifted(block, count.shift), this::ordered));
    order.finish(this::ordered);
  }

  /** The samples that were missed before a new count's first block, if the times tell. */
  private long pauseBefore(Block block) {
    double seconds = block.time() - count.time - (double) (count.end - count.timedSample) / sfreq;
    return seconds > JITTER_SECONDS && seconds < Limits.MAX_GAP_SECONDS
        ? Math.round(seconds * sfreq)
        : 0;
  }

  private void ordered(Block placed) {
    Block block = shifted(placed, -count.shift);
    count.prints.add(block);
    count.end = block.end();
    if (!Double.isNaN(block.time())) {
      count.timedSample = block.first();
      count.time = block.time();
    }
    inOrder.accept(placed);
  }

  private static Block shifted(Block block, long shift) {
    return shift == 0
        ? block
        : new Block(block.first() + shift, block.time(), block.channels(), block.values());
  }

  private void dropSuspects() {
    tellStrays(suspects.size(), "was old, though it was no repeat");
    suspects.clear();
  }

  private void tellStrays(int strays, String fault) {
    if (strays > 0) {
      notices.accept(
          "dropped " + strays + (strays == 1 ? " block" : " blocks") + " whose first " + fault);
    }
  }

  /**
   * An onset on the recording's clock. A sender that takes its onsets from the device's counter
   * begins again with it, which shows in that they then fit the newest samples only when moved.
   */
  public double onset(double given) {
    long shift = count.shift;
    long newest = order.next();
    if (!suspects.isEmpty()) {
      shift = order.next() + pauseBefore(suspects.get(0)) - suspects.get(0).first();
      newest = suspects.get(suspects.size() - 1).end() + shift;
    }
    double now = (double) newest / sfreq;
    double moved = given + (double) shift / sfreq;
    return Math.abs(moved - now) < Math.min(LIVE_SECONDS, Math.abs(given - now))
        ? Seconds.rounded(moved)
        : given;
  }

  /** No block follows. */
  public void finish() {
    if (suspects.size() > 1) {
      restart();
    }
    dropSuspects();
    tellStrays(order.finish(this::ordered), "lay far ahead of the rest");
  }

  /** Saves or restores the counter, but not its {@link BlockOrder}. */
  public void transfer(StateTransfer state) {
    Block.transfer(state, suspects);
    count.transfer(state);
    earlier.transfer(state);
    restarts = state.integer(restarts);
  }
}
