package io.neurodrip.jobs;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/** An id's records from a {@code start} on, while the take before it is still learning. */
final class Postponed {
  private static final long MAX_BYTES = 1 << 26;
  private static final int RECORD_BYTES = 150;

  private final Deque<Incoming> records = new ArrayDeque<>();
  private long bytes;

  boolean isEmpty() {
    return records.isEmpty();
  }

  boolean isFull() {
    return bytes > MAX_BYTES;
  }

  void add(Incoming record) {
    records.add(record);
    bytes += size(record);
  }

  /** Hands on records in order, until one is declined. That one stays. */
  void release(Predicate<Incoming> takes) {
    while (!records.isEmpty()) {
      Incoming record = records.remove();
      bytes -= size(record);
      if (!takes.test(record)) {
        records.addFirst(record);
        bytes += size(record);
        return;
      }
    }
  }

  private static long size(Incoming record) {
    return (long) record.value().length + RECORD_BYTES;
  }

  void transfer(StateTransfer state) {
    state.items(records, Incoming::blank, record -> record.transfer(state));
    bytes = state.integer(bytes);
  }
}
