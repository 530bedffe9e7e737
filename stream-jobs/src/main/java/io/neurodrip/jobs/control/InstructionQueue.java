package io.neurodrip.jobs.control;

import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.WallTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/**
 * Holds one recording's instructions until its samples have come as far, by the broker's times. So
 * after a restart each meets the samples and the alerts that it met the first time. A live
 * acknowledgement is of the alerts that its user sees now, and never waits.
 */
@API(status = API.Status.INTERNAL)
public final class InstructionQueue {
  public static final int CAPACITY = 100;

  /** With no samples for this long, none are on their way. */
  private static final Duration IDLE = Duration.ofSeconds(5);

  private final Consumer<Incoming> obey;
  private final Deque<Incoming> waiting = new ArrayDeque<>();

  /** The offsets of those that were read ahead, and that the source has yet to deliver. */
  private final Set<Long> prefetched = new TreeSet<>();

  private long lastFed;

  public InstructionQueue(Consumer<Incoming> obey) {
    this.obey = obey;
  }

  /** {@code appended} is when the broker took the newest samples, here and in {@link #add}. */
  public void prefetch(Incoming record, long appended) {
    if (record.appended() + ControlLog.SPREAD_MILLIS > appended
        && waiting.size() < CAPACITY
        && prefetched.add(record.offset())) {
      waiting.add(record);
    }
  }

  public void add(Incoming record, boolean isRunning, long appended, WallTime time) {
    if (prefetched.remove(record.offset())) {
      return;
    }
    boolean waits =
        Instruction.decode(record.value()) instanceof Instruction.Acknowledge
            ? record.appended() > appended && record.appended() < time.opened()
            : isRunning && record.appended() > 0;
    if (!waits) {
      obey.accept(record);
    } else if (waiting.size() < CAPACITY) {
      waiting.add(record);
    } else {
      throw new BadInputException(
          CAPACITY + " instructions are already waiting for this recording's samples");
    }
  }

  /** Obeys those that are due before a record of samples that was {@code sent} at a time. */
  public void releaseBefore(long sent, WallTime time) {

    lastFed = time.now();
    while (!waiting.isEmpty() && waiting.element().appended() + ControlLog.SPREAD_MILLIS <= sent) {
      obey.accept(waiting.remove());
    }
  }

  /** Obeys all once the samples have paused, and returns when to come again. */
  public long advance(WallTime time) {
    while (!waiting.isEmpty() && time.now() >= time.deadline(lastFed, IDLE)) {
      obey.accept(waiting.remove());
    }
    return waiting.isEmpty() ? WallTime.NEVER : time.deadline(lastFed, IDLE);
  }

  public void transfer(StateTransfer state) {

    InputRecords.transfer(state, waiting);
    state.items(prefetched, () -> 0L, state::integer);
  }
}
