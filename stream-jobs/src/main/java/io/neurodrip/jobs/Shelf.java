package io.neurodrip.jobs;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.state.BroadcastState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeutils.base.StringSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;

/**
 * The publications of one kind, as {@link Published} stores them. A recording's samples may trail
 * the {@code control} topic, so one that a newer has replaced is kept for a while too.
 */
final class Shelf {
  /** The key of those that are for every recording. */
  static final String FOR_ALL = "";

  /** A recording keeps what it took, so the oldest keys can go. */
  static final int KEPT = 64;

  /** Of those that were replaced. */
  static final long MAX_BYTES = 1 << 25;

  private final BroadcastState<String, byte[]> newest;

  /** By offset, a space, and key. */
  private final BroadcastState<String, byte[]> replaced;

  private final List<Map.Entry<String, byte[]>> coming = new ArrayList<>();

  Shelf(OperatorStateStore store, MapStateDescriptor<String, byte[]> kind) throws Exception {
    newest = store.getBroadcastState(kind);
    replaced = store.getBroadcastState(descriptor("replaced " + kind.getName()));
  }

  static MapStateDescriptor<String, byte[]> descriptor(String name) {
    return new MapStateDescriptor<>(
        name, StringSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE);
  }

  /** Makes one known that the source has yet to deliver. */
  void expect(String key, byte[] stored) {
    coming.add(Map.entry(key, stored));
  }

  void put(String key, byte[] stored) throws Exception {
    coming.removeIf(one -> Published.offsetOf(one.getValue()) <= Published.offsetOf(stored));
    byte[] older = newest.get(key);
    newest.put(key, stored);
    if (older != null) {
      replaced.put(Published.offsetOf(older) + " " + key, older);
    }
    trim(newest, Long.MAX_VALUE);
    // An older one must not stand in for a newest that was forgotten.
    for (Iterator<Map.Entry<String, byte[]>> all = replaced.iterator(); all.hasNext(); ) {
      if (!newest.contains(keyOf(all.next()))) {
        all.remove();
      }
    }
    trim(replaced, MAX_BYTES);
  }

  private static void trim(BroadcastState<String, byte[]> state, long maxBytes) throws Exception {
    List<Map.Entry<String, byte[]>> newestFirst =
        StreamSupport.stream(state.entries().spliterator(), false)
            .filter(entry -> !entry.getKey().equals(FOR_ALL))
            .sorted(Comparator.comparingLong(entry -> -Published.offsetOf(entry.getValue())))
            .map(entry -> Map.entry(entry.getKey(), entry.getValue()))
            .toList();
    long bytes = 0;
    for (int i = 0; i < newestFirst.size(); i++) {
      bytes += newestFirst.get(i).getValue().length;
      if (i >= KEPT || bytes > maxBytes) {
        state.remove(newestFirst.get(i).getKey());
      }
    }
  }

  Published.Lookup lookup(String recording) throws Exception {
    NavigableMap<Long, byte[]> byOffset = new TreeMap<>();
    for (String key : List.of(recording, FOR_ALL)) {
      byte[] stored = newest.get(key);
      if (stored != null) {
        byOffset.put(Published.offsetOf(stored), stored);
      }
    }
    for (Map.Entry<String, byte[]> one : replaced.entries()) {
      if (isFor(recording, keyOf(one))) {
        byOffset.put(Published.offsetOf(one.getValue()), one.getValue());
      }
    }
    for (Map.Entry<String, byte[]> one : coming) {
      if (isFor(recording, one.getKey())) {
        byOffset.put(Published.offsetOf(one.getValue()), one.getValue());
      }
    }
    return (seen, sent) ->
        byOffset.tailMap(seen, false).values().stream()
            .filter(stored -> Published.precedes(stored, sent))
            .map(Published::decode)
            .toList();
  }

  private static String keyOf(Map.Entry<String, byte[]> replacedOne) {
    return replacedOne.getKey().substring(replacedOne.getKey().indexOf(' ') + 1);
  }

  private static boolean isFor(String recording, String key) {
    return key.equals(recording) || key.equals(FOR_ALL);
  }
}
