package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import org.jspecify.annotations.Nullable;

/** Follows one id's records on the {@code samples} topic through its starts and ends. */
final class CodingSession extends Session {
  private final EarlyStimuli stimuli = new EarlyStimuli();
  private @Nullable CodingTake take;
  private long lastHeard;

  CodingSession(String recording, JobSettings settings, Room room) {
    super(recording, settings, room);
  }

  @Override
  long load() {
    return take == null ? 0 : 1;
  }

  void accept(Incoming record, Published.Lookup published, WallTime time) {
    if (record.kind() == Topic.STIMULI) {
      if (take == null || take.isCalibrating()) {
        stimuli.add(record, settings.learning().seeded());
        lastHeard = take == null ? time.now() : lastHeard;
      }
      return;
    }
    try {
      record.requireKey();
      SampleMessage message = SampleMessage.decode(record.value());
      if (message instanceof SampleMessage.Start start) {
        if (take != null && take.start.equals(start) && !take.hasEnded()) {
          return;
        }
        begin(start, record, published, time);
      } else if (take == null || take.hasEnded()) {
        throw new BadInputException(
            "recording " + recording + " is not running; send its start first");
      } else if (message instanceof SampleMessage.Samples samples) {
        take.offer(samples.block(), record.appended(), published);
      } else {
        take.end(record.appended());
      }
      lastHeard = time.now();
    } catch (BadInputException e) {
      outbox.results.add(record.rejected(String.valueOf(e.getMessage())));
    }
  }

  private void begin(
      SampleMessage.Start start, Incoming record, Published.Lookup published, WallTime time) {
    try {
      if (take == null && !room.admits(recording, 1)) {
        throw new BadInputException(
            "this task of the job already has "
                + room.capacity()
                + " recordings; end one, or raise --max-recordings or --parallelism");
      }
      CodingTake next = new CodingTake(recording, record.offset(), start, settings, outbox);
      next.prepare(settings.dictionary(), record.appended(), published);
      conclude(time);
      take = next;
    } catch (BadInputException e) {
      // Blocks of another width are rejected anyway; these would be taken for the running take's.
      if (take != null
          && take.start.layout().channels().size() == start.layout().channels().size()) {
        conclude(time);
      }
      if (take == null) {
        outbox.results.add(
            record.answer(
                Topic.STATUS, new Status.Failed(String.valueOf(e.getMessage()), false).toJson()));
      }
      throw e;
    }
  }

  /** Ends the take here and now, with all the work that it has left. */
  private void conclude(WallTime time) {
    if (take != null) {
      take.end(0);
      take.advance(stimuli, true, time);
      take = null;
    }
  }

  @Override
  long advance(WallTime time) {
    long silent = time.deadline(lastHeard, settings.silence());
    if (take == null) {
      return stimuli.isEmpty() || time.now() >= silent ? NEVER : silent;
    }
    if (time.now() >= silent) {
      take.end(0);
    }
    long due = take.advance(stimuli, false, time);
    if (!take.isCalibrating()) {
      stimuli.clear();
    }
    if (take.isDone()) {
      take = null;
      return NEVER;
    }
    return take.hasEnded() ? due : Math.min(due, silent);
  }

  @Override
  void abandon(String reason) {
    if (take != null) {
      take.fail(new Status.Failed(reason, true));
      take = null;
    }
  }

  @Override
  void transfer(StateTransfer state) {
    lastHeard = state.integer(lastHeard);
    stimuli.transfer(state);
    if (state.flag(take != null)) {
      take = CodingTake.transfer(state, take, recording, settings, outbox);
    }
  }
}
