package io.neurodrip.jobs;

import java.util.HashMap;
import java.util.Map;

/**
 * How much of something the sessions of one task hold together, so that no flood can fill its
 * memory.
 */
final class Room {
  private final long capacity;
  private final Map<String, Long> held = new HashMap<>();
  private long total;

  Room(long capacity) {
    this.capacity = capacity;
  }

  long capacity() {
    return capacity;
  }

  /** Whether a recording may hold this much. */
  boolean admits(String recording, long amount) {
    return total - held.getOrDefault(recording, 0L) + amount <= capacity;
  }

  void set(String recording, long amount) {
    Long before = amount == 0 ? held.remove(recording) : held.put(recording, amount);
    total += amount - (before == null ? 0 : before);
  }
}
