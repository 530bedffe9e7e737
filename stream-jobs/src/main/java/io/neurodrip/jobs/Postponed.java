package io.neurodrip.jobs;

import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Predicate;

/** An id's records from a {@code start} on, while the take before it is still learning. */
final class Postponed {
  private final Deque<Incoming> records = new ArrayDeque<>();
  private long bytes;

  boolean isEmpty() {
    return records.isEmpty();
  }

  /** When the broker took the start that waits, or 0. */
  long since() {
    return records.isEmpty() ? 0 : records.element().appended();
  }

  long bytes() {
    return bytes;
  }

  void add(Incoming record) {
    records.add(record);
    bytes += record.size();
  }

  /** Hands on records in order, until one is declined. That one stays. */
  void release(Predicate<Incoming> takes) {
    while (!records.isEmpty()) {
      Incoming record = records.remove();
      bytes -= record.size();
      if (!takes.test(record)) {
        records.addFirst(record);
        bytes += record.size();
        return;
      }
    }
  }

  void transfer(StateTransfer state) {
    state.items(records, Incoming::blank, record -> record.transfer(state));
    bytes = records.stream().mapToLong(Incoming::size).sum();
  }
}
