package io.neurodrip.jobs.internal.samples;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.internal.analysis.WindowInput;
import io.neurodrip.jobs.internal.control.InstructionQueue;
import io.neurodrip.jobs.internal.kafka.InputRecords;
import io.neurodrip.jobs.internal.sessions.Session;
import io.neurodrip.jobs.internal.sessions.TakeState;
import io.neurodrip.jobs.internal.sessions.WallTime;
import io.neurodrip.jobs.internal.stimuli.StimulusRouter;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/**
 * Follows one id through its starts and ends. Each use of the id is a take, and takes run in turn.
 */
public final class SampleSession extends Session {
  private static final long POLL_MILLIS = 100;

  final String recording;
  final Subtask subtask;
  final StimulusRouter router;
  final List<WindowInput> windowInputs = new ArrayList<>();

  /** The records from a start on, while the take before it is still learning or coding. */
  final Deque<Incoming> postponed = new ArrayDeque<>();

  @Nullable SampleTake take;
  long lastHeard;
  private final InstructionQueue instructions = new InstructionQueue(this::deliverOrReject);
  private final PartitionMerge merge = new PartitionMerge(this::fit);
  private long postponedBytes;

  /** The number of the last take, and the partition of its start. */
  private long lastTake = -1;

  private int lastPartition = -1;

  SampleSession(String recording, Subtask subtask) {
    this.recording = recording;
    this.subtask = subtask;
    router = new StimulusRouter(recording, subtask.waiting(), this::deliver, results::add);
  }

  void accept(Incoming record, WallTime time) {
    subtask
        .control()
        .takePrefetched(recording)
        .forEach(early -> instructions.prefetch(early, router.appended()));
    if (record.kind() != Topic.SAMPLES || !merge.holds(record, time)) {
      admit(record, time);
    }
    admitMerged(time, false);
    if (merge.bytes() > 0
        && !subtask.postponed().admits(recording, postponedBytes + merge.bytes())) {
      admitMerged(time, true);
      merge
          .clear()
          .forEach(
              old ->
                  results.add(
                      InputRecords.rejected(
                          old,
                          "this is of an earlier use of "
                              + recording
                              + ", and was read after a later one had begun")));
    }
  }

  private void admitMerged(WallTime time, boolean forced) {
    for (Optional<Incoming> next = merge.poll(time, forced);
        next.isPresent();
        next = merge.poll(time, forced)) {
      admit(next.get(), time);
    }
  }

  private PartitionMerge.Fit fit(Incoming record) {
    SampleMessage message;
    try {
      message = SampleMessage.decode(record.value());
    } catch (BadInputException e) {
      return PartitionMerge.Fit.OTHER;
    }
    SampleTake running = running();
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

  private @Nullable SampleTake running() {
    return take == null || take.hasEnded() ? null : take;
  }

  private void admit(Incoming record, WallTime time) {
    // A stimulus that the broker has timed may still be of the take that a start waits for.
    boolean waits =
        !postponed.isEmpty() && (record.kind() != Topic.STIMULI || record.appended() == 0);
    if (waits || !handles(record, time)) {
      postponed.add(record);
      postponedBytes += InputRecords.size(record);
    }
    if (!postponed.isEmpty() && !subtask.postponed().admits(recording, postponedBytes)) {
      finishNow(time);
    }
  }

  /** Returns false for a start that must wait. */
  private boolean handles(Incoming record, WallTime time) {
    try {
      InputRecords.requireKey(record);
      switch (record.kind()) {
        case STIMULI -> router.accept(record, time);
        case CONTROL ->
            instructions.add(record, take != null || merge.holdsStart(), router.appended(), time);
        default -> {
          return handles(SampleMessage.decode(record.value()), record, time);
        }
      }
    } catch (BadInputException e) {
      results.add(InputRecords.rejected(record, String.valueOf(e.getMessage())));
    }
    return true;
  }

  private boolean handles(SampleMessage message, Incoming record, WallTime time) {
    instructions.releaseBefore(record.appended(), time);
    SampleTake running = running();
    if (message instanceof SampleMessage.Start start) {
      if (running != null && running.start.equals(start)) {
        return true;
      }
      // If it is refused, its blocks cannot pass for the running take's, which may so go on.
      if (running != null
          && running.start.layout().channels().size() != start.layout().channels().size()) {
        new SampleTake(recording, record.offset(), start, subtask.settings(), subtask, trial -> {})
            .begin(record.appended());
      }
      if (!makesWayFor(record, time)) {
        return false;
      }
      begin(start, record, time);
    } else if (running == null) {
      throw new BadInputException(
          "recording " + recording + " is not running; send its start first");
    } else if (message instanceof SampleMessage.Samples samples) {
      running.offer(samples.block(), record.appended());
    } else {
      running.end(record.appended(), time);
      merge.ended(time);
    }
    router.samplesReached(record.appended(), time);
    lastHeard = time.now();
    return true;
  }

  /**
   * Ends the take for a start, and returns whether it is done. While it works, its stimuli may
   * still come.
   */
  private boolean makesWayFor(Incoming start, WallTime time) {
    if (take != null) {
      router.nextStart(start.appended());
      take.end(0, time);
      advanceTake(time);
    }
    if (take != null && !take.isWorking()) {
      take.finish(time);
      advanceTake(time);
    }
    return take == null;
  }

  private void begin(SampleMessage.Start start, Incoming record, WallTime time) {
    try {
      if (!subtask.recordings().admits(recording, 1)) {
        throw new BadInputException(
            "this task of the job already has "
                + subtask.recordings().capacity()
                + " recordings; end one, or raise --max-recordings or --parallelism");
      }
      SampleTake next = newTake(number(record), start, subtask.settings());
      next.begin(record.appended());
      take = next;
      lastTake = next.take.offset();
      lastPartition = record.partition();
      router.begin(next.take, record.appended(), time);
    } catch (BadInputException e) {
      Status failed = new Status.Failed(String.valueOf(e.getMessage()), false);
      results.add(InputRecords.answer(record, Topic.STATUS, failed.toJson()));
      throw e;
    }
  }

  /** Offsets cannot be compared between partitions, and times can. */
  private long number(Incoming start) {
    if (start.timestamp() == 0) {
      return start.offset();
    }
    boolean follows = start.partition() == lastPartition || start.timestamp() == lastTake;
    return follows ? Math.max(start.timestamp(), lastTake + 1) : start.timestamp();
  }

  SampleTake newTake(long number, SampleMessage.Start start, JobSettings settings) {
    return new SampleTake(recording, number, start, settings, subtask, results::add);
  }

  private void deliverOrReject(Incoming record) {
    InputRecords.attempt(record, results::add, () -> deliver(record));
  }

  private void deliver(Incoming record) {
    if (take == null) {
      throw new BadInputException("recording " + recording + " is not running");
    } else if (record.kind() == Topic.CONTROL) {
      take.obey(Instruction.decode(record.value()));
    } else {
      take.accept(StimulusMessage.decode(record.value()), record);
    }
  }

  @Override
  protected long advance(WallTime time) {
    Duration silence = subtask.settings().silence();
    admitMerged(time, false);
    if (take != null && time.now() >= time.deadline(lastHeard, silence)) {
      take.end(0, time);
    }
    while (!postponed.isEmpty() && handles(postponed.element(), time)) {
      postponedBytes -= InputRecords.size(postponed.remove());
    }
    boolean startWaits = merge.holdsStart();
    if (!startWaits) {
      router.releaseIfIdle(time);
    }
    long soon = time.now() + POLL_MILLIS;
    long due =
        Math.min(
            postponed.isEmpty() && !startWaits ? instructions.advance(time) : soon,
            advanceTake(time));
    due = merge.bytes() > 0 ? Math.min(due, soon) : due;
    if (take != null) {
      due = Math.min(due, time.deadline(take.hasEnded() ? time.now() : lastHeard, silence));
    }
    claimQuotas();
    long ofStimuli = router.advance(time, silence);
    return Math.min(due, startWaits ? Math.max(soon, ofStimuli) : ofStimuli);
  }

  private long advanceTake(WallTime time) {
    if (take == null) {
      return WallTime.NEVER;
    }
    long due = take.advance(time);
    take.handOver().ifPresent(windowInputs::add);
    if (take.progress().isFinal()) {
      router.end(time);
      take = due == WallTime.NEVER ? null : take;
    }
    return due;
  }

  /** Ends the take, and holds up the subtask until it has done all its work. */
  private void finishNow(WallTime time) {
    Optional.ofNullable(take).ifPresent(last -> last.finish(time));
    while (advanceTake(time) != WallTime.NEVER && !Thread.currentThread().isInterrupted()) {
      LockSupport.parkNanos(1_000_000);
    }
  }

  /** No record follows. */
  void drain(WallTime time) {
    do {
      finishNow(time);
      advance(time);
    } while (take != null && !Thread.currentThread().isInterrupted());
    router.advance(time, Duration.ZERO);
  }

  private void claimQuotas() {
    subtask.recordings().set(recording, take != null && take.isWorking() ? 1 : 0);
    subtask.postponed().set(recording, postponedBytes + merge.bytes());
  }

  @Override
  protected void close() {
    Optional.ofNullable(take).ifPresent(last -> last.analyses.close());
    List.of(subtask.recordings(), subtask.waiting(), subtask.postponed())
        .forEach(quota -> quota.set(recording, 0));
  }

  @Override
  protected void transfer(StateTransfer state) {
    lastHeard = state.integer(lastHeard);
    if (state.version() < 3) {
      FlatSampleState.restore(this, state);
    } else {
      router.transfer(state);
      instructions.transfer(state);
      InputRecords.transfer(state, postponed);
      if (state.version() >= 4) {
        merge.transfer(state);
        lastTake = state.integer(lastTake);
        lastPartition = state.integer(lastPartition);
      }
      if (state.flag(take != null)) {
        long number = state.integer(take == null ? 0 : take.take.offset());
        byte[] start = state.bytes(take == null ? new byte[0] : take.start.encode());
        JobSettings settings =
            TakeState.transfer(state, take == null ? subtask.settings() : take.settings);
        take =
            take != null
                ? take
                : newTake(number, (SampleMessage.Start) SampleMessage.decode(start), settings);
        take.transfer(state);
      }
    }
    postponedBytes = postponed.stream().mapToLong(InputRecords::size).sum();
    claimQuotas();
  }
}
