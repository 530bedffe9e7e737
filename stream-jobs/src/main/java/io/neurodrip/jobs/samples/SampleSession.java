package io.neurodrip.jobs.samples;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.control.InstructionQueue;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.kafka.LostRecords;
import io.neurodrip.jobs.sessions.Session;
import io.neurodrip.jobs.sessions.TakeState;
import io.neurodrip.jobs.sessions.WallTime;
import io.neurodrip.jobs.stimuli.StimulusRouter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Follows one id through its starts and ends. Each use of the id is a take, and takes run in turn.
 */
@API(status = API.Status.INTERNAL)
public final class SampleSession extends Session {
  private static final long POLL_MILLIS = 100;

  final String recording;
  final Subtask subtask;
  final StimulusRouter router;
  final List<WindowInput> windowInputs = new ArrayList<>();

  final Inbox inbox;

  @Nullable SampleTake take;
  long lastHeard;
  private final InstructionQueue instructions = new InstructionQueue(this::deliverOrReject);
  private final Inheritance inheritance = new Inheritance(this);

  SampleSession(String recording, Subtask subtask) {
    this.recording = recording;
    this.subtask = subtask;
    inbox = new Inbox(this, subtask.postponed());
    router = new StimulusRouter(recording, subtask.waiting(), this::deliver, results::add);
  }

  void accept(Incoming record, WallTime time) {
    if (LostRecords.isMarker(record)) {
      LostRecords.notice(record, take == null || take.hasEnded() ? -1 : take.take.offset())
          .ifPresent(results::add);
    } else if (!inheritance.takes(record, time)) {
      subtask
          .control()
          .takePrefetched(recording)
          .forEach(early -> instructions.prefetch(early, router.appended()));
      inbox.accept(record, time);
    }
  }

  void reject(Incoming record, String reason) {
    results.add(InputRecords.rejected(record, reason));
  }

  @Nullable SampleTake running() {
    return take == null || take.hasEnded() ? null : take;
  }

  /** Returns false for a start that must wait. */
  boolean handles(Incoming record, WallTime time) {
    try {
      InputRecords.requireKey(record);
      switch (record.kind()) {
        case STIMULI -> router.accept(record, time);
        case CONTROL ->
            instructions.add(
                record, take != null || inbox.merge.holdsStart(), router.appended(), time);
        default -> {
          return handles(SampleMessage.decode(record.value()), record, time);
        }
      }
    } catch (BadInputException e) {
      reject(record, String.valueOf(e.getMessage()));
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
      inbox.merge.ended(time);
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
      SampleTake next = newTake(inbox.number(record), start, subtask.settings());
      next.begin(record.appended());
      take = next;
      inbox.begun(next.take.offset(), record);
      router.begin(next.take, record.appended(), time);
    } catch (BadInputException e) {
      Status failed = new Status.Failed(String.valueOf(e.getMessage()), false);
      results.add(InputRecords.answer(record, Topic.STATUS, failed.toJson()));
      throw e;
    }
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
      take.controls.obey(Instruction.decode(record.value()));
    } else {
      take.accept(StimulusMessage.decode(record.value()), record);
    }
  }

  @Override
  protected long advance(WallTime time) {
    long inherits = inheritance.advance(time);
    if (inherits != WallTime.NEVER) {
      return inherits;
    }
    Duration silence = subtask.settings().silence();
    inbox.admitMerged(time, false);
    if (take != null && time.now() >= time.deadline(lastHeard, silence)) {
      take.end(0, time);
    }
    inbox.admitPostponed(time);
    boolean startWaits = inbox.merge.holdsStart();
    if (!startWaits) {
      router.releaseIfIdle(time);
    }
    long soon = time.now() + POLL_MILLIS;
    long due =
        Math.min(
            inbox.postponed.isEmpty() && !startWaits ? instructions.advance(time) : soon,
            advanceTake(time));
    due = inbox.merge.bytes() > 0 ? Math.min(due, soon) : due;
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
  void finishNow(WallTime time) {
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
    subtask.postponed().set(recording, inbox.bytes());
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
      inbox.transfer(state);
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
    inheritance.transfer(state);
    claimQuotas();
  }
}
