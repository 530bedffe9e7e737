package io.neurodrip.monitoring.view;

import java.util.LinkedHashMap;
import java.util.Map;

/**
 * A map that drops the entry which was used longest ago, once it is full. A recording may have any
 * number of labels over time, and those that have stopped must not shut out one that begins.
 */
final class RecentMap<K, V> extends LinkedHashMap<K, V> {
  private final int capacity;

  RecentMap(int capacity) {
    super(16, 0.75f, true);
    this.capacity = capacity;
  }

  @Override
  protected boolean removeEldestEntry(Map.Entry<K, V> eldest) {
    return size() > capacity;
  }
}
