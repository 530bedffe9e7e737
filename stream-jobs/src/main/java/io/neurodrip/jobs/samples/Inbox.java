package io.neurodrip.jobs.samples;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.Quota;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;

/**
 * Decides when a session may handle each of its records. It merges the partitions that an id's
 * samples come from, and holds back a start and all that follows while the take before it still
 * works.
 */
final class Inbox {
  final PartitionMerge merge = new PartitionMerge(this::fit);

  /** The records from a start on, while the take before it is still learning or coding. */
  final Deque<Incoming> postponed = new ArrayDeque<>();

  private final SampleSession session;
  private final Quota quota;
  private long postponedBytes;

  /** The number of the last take, and the partition of its start. */
  private long lastTake = -1;

  private int lastPartition = -1;

  Inbox(SampleSession session, Quota quota) {
    this.session = session;
    this.quota = quota;
  }

  void accept(Incoming record, WallTime time) {
    if (record.kind() != Topic.SAMPLES || !merge.holds(record, time)) {
      admit(record, time);
    }
    admitMerged(time, false);
    if (merge.bytes() > 0 && !quota.admits(session.recording, bytes())) {
      admitMerged(time, true);
      merge
          .clear()
          .forEach(
              old ->
                  session.reject(
                      old,
                      "this is of an earlier use of "
                          + session.recording
                          + ", and was read after a later one had begun"));
    }
  }

  /**
   * Hands on the records that the merge has put in order; if {@code forced}, without waiting for
   * any.
   */
  void admitMerged(WallTime time, boolean forced) {
    for (Optional<Incoming> next = merge.poll(time, forced);
        next.isPresent();
        next = merge.poll(time, forced)) {
      admit(next.get(), time);
    }
  }

  private void admit(Incoming record, WallTime time) {
    // A stimulus that the broker has timed may still be of the take that a start waits for.
    boolean waits =
        !postponed.isEmpty() && (record.kind() != Topic.STIMULI || record.appended() == 0);
    if (waits || !session.handles(record, time)) {
      postponed.add(record);
      postponedBytes += InputRecords.size(record);
    }
    if (!postponed.isEmpty() && !quota.admits(session.recording, postponedBytes)) {
      session.finishNow(time);
    }
  }

  /** Hands on the records that have been held back, as far as the session takes them. */
  void admitPostponed(WallTime time) {
    while (!postponed.isEmpty() && session.handles(postponed.element(), time)) {
      postponedBytes -= InputRecords.size(postponed.remove());
    }
  }

  private PartitionMerge.Fit fit(Incoming record) {
    SampleMessage message;
    try {
      message = SampleMessage.decode(record.value());
    } catch (BadInputException e) {
      return PartitionMerge.Fit.OTHER;
    }
    SampleTake running = session.running();
    if (message instanceof SampleMessage.Samples samples) {
      return running != null && running.isNext(samples.block())
          ? PartitionMerge.Fit.NEXT
          : PartitionMerge.Fit.ASTRAY;
    } else if (!(message instanceof SampleMessage.Start)) {
      return PartitionMerge.Fit.OTHER;
    } else if (running == null) {
      return PartitionMerge.Fit.START;
    } else if (record.partition() == lastPartition) {
      return running.start.equals(message) ? PartitionMerge.Fit.OTHER : PartitionMerge.Fit.START;
    }
    return record.timestamp() < lastTake ? PartitionMerge.Fit.OVERTAKEN : PartitionMerge.Fit.START;
  }

  /**
   * The number of the take that a start begins. Offsets cannot be compared between partitions, and
   * times can.
   */
  long number(Incoming start) {
    if (start.timestamp() == 0) {
      return start.offset();
    }
    boolean follows = start.partition() == lastPartition || start.timestamp() == lastTake;
    return follows ? Math.max(start.timestamp(), lastTake + 1) : start.timestamp();
  }

  void begun(long number, Incoming start) {
    lastTake = number;
    lastPartition = start.partition();
  }

  long bytes() {
    return postponedBytes + merge.bytes();
  }

  void transfer(StateTransfer state) {
    InputRecords.transfer(state, postponed);
    postponedBytes = postponed.stream().mapToLong(InputRecords::size).sum();
    if (state.version() >= 4) {
      merge.transfer(state);
      lastTake = state.integer(lastTake);
      lastPartition = state.integer(lastPartition);
    }
  }
}
