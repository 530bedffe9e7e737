package io.neurodrip.core.recording;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/**
 * Remembers a few of the samples that have come, to tell whether a block holds them again.
 *
 * <p>It keeps the first sample of each recent block, where a sender repeats, and samples that thin
 * out from index 0 on, where a counter begins again. A year at 1 kHz needs under a thousand.
 */
final class Fingerprints {
  private static final int RECENT_BLOCKS = 128;

  /** A sample is kept for good if its index has at most this many significant bits. */
  private static final int LANDMARK_BITS = 5;

  enum Match {
    SAME,
    DIFFERENT,
    UNKNOWN
  }

  private record Print(long index, int hash) {}

  private final Deque<Print> landmarks = new ArrayDeque<>();
  private final Deque<Print> recent = new ArrayDeque<>();

  /** Takes a block that lies beyond all earlier ones. */
  void add(Block block) {
    for (long index = landmarkFrom(block.first());
        index < block.end();
        index = landmarkFrom(index + 1)) {
      landmarks.add(new Print(index, hash(block, index)));
    }
    recent.add(new Print(block.first(), hash(block, block.first())));
    if (recent.size() > RECENT_BLOCKS) {
      recent.remove();
    }
  }

  private static long landmarkFrom(long index) {
    long step = Math.max(1, Long.highestOneBit(index) >> (LANDMARK_BITS - 1));
    return (index + step - 1) / step * step;
  }

  private static int hash(Block block, long index) {
    int from = (int) (index - block.first()) * block.channels();
    int hash = 1;
    for (int c = 0; c < block.channels(); c++) {
      hash = 31 * hash + Float.floatToIntBits(block.values()[from + c] + 0f);
    }
    return hash;
  }

  Match compare(Block block) {
    List<Print> shared =
        Stream.concat(landmarks.stream(), recent.stream())
            .filter(print -> print.index >= block.first() && print.index < block.end())
            .toList();
    if (shared.isEmpty()) {
      return Match.UNKNOWN;
    }
    return shared.stream().allMatch(print -> print.hash == hash(block, print.index))
        ? Match.SAME
        : Match.DIFFERENT;
  }

  void transfer(StateTransfer state) {
    for (Deque<Print> prints : List.of(landmarks, recent)) {
      state.items(
          prints,
          () -> new Print(0, 0),
          print -> new Print(state.integer(print.index), state.integer(print.hash)));
    }
  }
}
