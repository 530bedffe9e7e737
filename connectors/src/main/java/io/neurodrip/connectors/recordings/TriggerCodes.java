package io.neurodrip.connectors.recordings;

import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Decides which changes of a trigger line are stimuli.
 *
 * <p>The line's resting value is none, nor is a value that it passes through for one sample while
 * its bits rise or fall. On a line that returns to rest, a step that only clears bits is one of two
 * sources letting go.
 */
final class TriggerCodes {
  private static final int MAX_CODES = 1000;

  /** BioSemi's inputs 9 to 16 are high while nothing is plugged into them. */
  private static final long UPPER_BYTE = 0xFF00;

  private static final int MOST_OF_BYTE = 4;

  /**
   * A resting value lasts this many times as long as a pulse; less will do if the pulses only set
   * its bits, or only clear them.
   */
  private static final double LONGER = 5;

  private static final double LONGER_BY_BITS = 2;

  /** A line that begins with 0 for so long rests there. */
  private static final double OPENING_SECONDS = 0.25;

  /** By code, how often and for how many samples the line has held it. */
  private final Map<Long, long[]> held = new LinkedHashMap<>();

  private final double sfreq;
  private boolean isLearning = true;
  private long runs;
  private long rest;

  /** The code before the present one; the present one, its first sample and its length. */
  private long before;

  private long code;
  private long since;
  private long length;
  private long skipped;

  TriggerCodes(double sfreq) {
    this.sfreq = sfreq;
  }

  /** For a second pass over a file, which so knows from its start how the line rests. */
  TriggerCodes again() {
    TriggerCodes next = new TriggerCodes(sfreq);
    next.held.putAll(held);
    next.runs = runs;
    next.rest = resting();
    next.isLearning = false;
    return next;
  }

  /** Whether the line has had so many codes that it must be a signal, and gives no more stimuli. */
  public boolean isAnalog() {
    return held.size() > MAX_CODES;
  }

  long rest() {
    return rest;
  }

  /** Whether it is at rest nearly always, and has pulsed several times. */
  boolean pulses() {
    long all = held.values().stream().mapToLong(counts -> counts[1]).sum();
    return !isAnalog() && runs > 4 && returnsToRest() && 5 * countsOf(rest)[1] > 4 * all;
  }

  /** The changes that were no stimuli, other than those to rest. */
  long skipped() {
    return skipped;
  }

  /** A code is judged at its second sample, or when it ends after one. */
  public void scan(Block block, int channel, Consumer<Stimulus> found) {
    for (int t = 0; t < block.samples() && !isAnalog(); t++) {
      float value = block.values()[t * block.channels() + channel];
      if (Float.isFinite(value)) {
        add(block.first() + t, Math.round((double) value), found);
      }
    }
  }

  private void add(long sample, long next, Consumer<Stimulus> found) {
    if (length == 0 || next != code) {
      boolean passed =
          length == 1
              && code != rest
              && code != before
              && next != before
              && (before & next & ~code) == 0
              && (code & ~(before | next)) == 0;
      if (length == 1 && !passed) {
        judge(found);
      }
      skipped += passed ? 1 : 0;
      before = length == 0 ? next : passed ? before : code;
      since = passed ? since : sample;
      code = next;
      length = 0;
    }
    if (isLearning) {
      long[] counts = held.computeIfAbsent(code, key -> new long[2]);
      runs += length == 0 ? 1 : 0;
      counts[0] += length == 0 ? 1 : 0;
      counts[1]++;
    }
    if (++length == 2) {
      judge(found);
    }
  }

  /** Ends the line, and judges its last code if that lasted only one sample. */
  void finish(Consumer<Stimulus> found) {
    if (length == 1) {
      judge(found);
    }
  }

  private void judge(Consumer<Stimulus> found) {
    rest = isLearning ? resting() : rest;
    long upper = rest > 0 ? rest & UPPER_BYTE : 0;
    boolean restsHigh = Long.bitCount(upper) >= MOST_OF_BYTE && (code & upper) == upper;
    long label = code & ~(restsHigh ? upper : floating());
    if (code == before
        || code == rest
        || (label == 0 && (rest == 0 || code != 0 || countsOf(0)[0] < 2))) {
      return;
    }
    if (before != rest && before != 0 && onlyLetsGo() && returnsToRest()) {
      skipped++;
    } else {
      found.accept(new Stimulus((double) since / sfreq, Long.toString(label)));
    }
  }

  /** The inputs of the upper byte that are always high, if most of it is. */
  private long floating() {
    long high =
        held.entrySet().stream()
            .filter(entry -> entry.getKey() != 0 || entry.getValue()[1] > 1)
            .mapToLong(entry -> Math.max(0, entry.getKey()))
            .reduce(UPPER_BYTE, (all, one) -> all & one);
    return Long.bitCount(high) >= MOST_OF_BYTE ? high : 0;
  }

  private boolean onlyLetsGo() {
    return ((code ^ rest) & ~(before ^ rest)) == 0;
  }

  /**
   * Some lines hold each code until the next. Live, the first few changes are taken to be of one
   * that returns.
   */
  private boolean returnsToRest() {
    return 8 * (countsOf(rest)[0] - (isLearning ? 0 : 1)) >= runs;
  }

  private long[] countsOf(long one) {
    return held.getOrDefault(one, new long[2]);
  }

  /** 0, unless the line keeps returning to another code and stays there longest. */
  private long resting() {
    long most =
        held.entrySet().stream()
            .max(Comparator.comparingLong(entry -> entry.getValue()[1]))
            .map(Map.Entry::getKey)
            .orElse(0L);
    long[] own = countsOf(most);
    long first = held.keySet().stream().findFirst().orElse(0L);
    if (most == 0
        || 3 * own[0] < runs - 1
        || (first == 0 && (double) countsOf(0)[1] > OPENING_SECONDS * sfreq)) {
      return 0;
    }
    List<Long> others = held.keySet().stream().filter(other -> other != most).toList();
    double times =
        (double) own[1]
            / (double) own[0]
            * (double) Math.max(1, runs - own[0])
            / (double) others.stream().mapToLong(other -> countsOf(other)[1]).sum();
    if (2 * countsOf(0)[0] > own[0]) {
      return first == most && own[0] > 1 && times > 2 * LONGER ? most : 0;
    }
    boolean byBits =
        others.stream().allMatch(other -> other == 0 || (other & most) == most)
            || others.stream().allMatch(other -> (other | most) == most);
    return (byBits && (times > LONGER_BY_BITS || most == floating()))
            || (times > LONGER && own[0] > 1)
        ? most
        : 0;
  }
}
