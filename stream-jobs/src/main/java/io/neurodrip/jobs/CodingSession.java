package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Follows one id's records on the {@code samples} topic through its starts and ends. Its blocks go
 * to the epochs and to the coding.
 */
final class CodingSession extends Session {
  private final EarlyStimuli stimuli = new EarlyStimuli();
  private final Room recordings;
  private final Room postponing;
  private final Router<EpochsTake> epochs;
  private final Postponed postponed = new Postponed();
  private @Nullable CodingTake take;
  private long lastHeard;

  CodingSession(
      String recording, JobSettings settings, Room recordings, Room waiting, Room postponing) {
    super(recording, settings);
    this.postponing = postponing;
    this.recordings = recordings;
    // The windows have their own copy of each stimulus, and reject the bad ones.
    epochs = new Router<>(recording, waiting, (record, reason) -> {});
  }

  void accept(
      Incoming record, Published.Lookup dictionaries, Published.Lookup decoders, WallTime time) {
    if (!postponed.isEmpty() || !handles(record, dictionaries, decoders, time)) {
      postponed.add(record);
      resume(dictionaries, decoders, time);
    }
  }

  /** Takes the postponed records, if the take before them is done or they fill their room. */
  void resume(Published.Lookup dictionaries, Published.Lookup decoders, WallTime time) {
    if (!postponed.isEmpty() && !postponing.admits(recording, postponed.bytes())) {
      conclude(time);
    }
    if (take == null) {
      postponed.release(record -> handles(record, dictionaries, decoders, time));
    }
  }

  /** Returns false for a start that must wait. */
  private boolean handles(
      Incoming record, Published.Lookup dictionaries, Published.Lookup decoders, WallTime time) {
    if (record.kind() != Topic.SAMPLES) {
      epochs.accept(record, time);
      if (record.kind() == Topic.STIMULI
          && !settings.learning().seeded().isEmpty()
          && (take == null || take.isCalibrating())) {
        stimuli.add(record, settings.learning().seeded());
        lastHeard = take == null ? time.now() : lastHeard;
      }
      return true;
    }
    try {
      record.requireKey();
      SampleMessage message = SampleMessage.decode(record.value());
      if (message instanceof SampleMessage.Start start) {
        if (take != null && take.start.equals(start) && !take.hasEnded()) {
          return true;
        }
        if (take != null && take.isCalibrating()) {
          // One that would leave the running take alone is refused at once.
          if (!isAsWide(start)) {
            prepare(start, record, dictionaries, new Outbox());
          }
          end(take, time);
          take.tellOfNext(record.appended());
          epochs.nextStart = record.appended();
          return false;
        }
        begin(start, record, dictionaries, time);
      } else if (take == null || take.hasEnded()) {
        throw new BadInputException(
            "recording " + recording + " is not running; send its start first");
      } else if (message instanceof SampleMessage.Samples samples) {
        take.offer(samples.block(), record.appended(), dictionaries);
      } else {
        take.end(record.appended());
      }
      feedEpochs(decoders, time);
      if (message instanceof SampleMessage.Start) {
        // The windows must hear of a take after the last trials of the one before, and before its
        // own.
        Objects.requireNonNull(take).tellOfNext(0);
      }
      lastHeard = time.now();
    } catch (BadInputException e) {
      outbox.results.add(record.rejected(String.valueOf(e.getMessage())));
    }
    return true;
  }

  private void feedEpochs(Published.Lookup decoders, WallTime time) {
    CodingTake source = Objects.requireNonNull(take);
    epochs.feed(
        source.take(),
        source.appended(),
        () -> EpochsTake.begin(recording, source.take(), source.start.layout(), settings, outbox),
        branch -> {
          branch.decisions.heed(decoders, source.appended());
          branch.accept(source.drainOrdered(), source.hasEnded(), source.appended(), time);
        },
        time);
  }

  private void begin(
      SampleMessage.Start start, Incoming record, Published.Lookup dictionaries, WallTime time) {
    try {
      if (take == null && !recordings.admits(recording, 1)) {
        throw new BadInputException(
            "this task of the job already has "
                + recordings.capacity()
                + " recordings; end one, or raise --max-recordings or --parallelism");
      }
      CodingTake next = prepare(start, record, dictionaries, outbox);
      conclude(time);
      take = next;

    } catch (BadInputException e) {
      // Blocks of another width are rejected anyway; these would be taken for the running take's.
      if (isAsWide(start)) {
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

  private CodingTake prepare(
      SampleMessage.Start start, Incoming record, Published.Lookup dictionaries, Outbox to) {
    CodingTake next = new CodingTake(recording, record.offset(), start, settings, to);
    next.prepare(settings.dictionary(), record.appended(), dictionaries);
    return next;
  }

  private boolean isAsWide(SampleMessage.Start start) {
    return take != null
        && take.start.layout().channels().size() == start.layout().channels().size();
  }

  /** Ends the take here and now, with all the work that it has left. */
  private void conclude(WallTime time) {
    if (take != null) {
      end(take, time);
      take.advance(stimuli, true, time);
      take = null;
    }
  }

  private void end(CodingTake ending, WallTime time) {
    if (!ending.hasEnded()) {
      ending.end(0);
      feedEpochs((seen, sent) -> List.of(), time);
    }
  }

  @Override
  long advance(WallTime time) {
    long silent = time.deadline(lastHeard, settings.silence());
    if (take != null && time.now() >= silent) {
      end(take, time);
    }
    // Decisions first, as somebody may be waiting for one.
    long due = Math.min(epochs.advance(time, settings.silence()), code(silent, time));
    recordings.set(recording, take == null && postponed.isEmpty() ? 0 : 1);
    postponing.set(recording, postponed.bytes());
    return take == null && !postponed.isEmpty() ? time.now() + 1 : due;
  }

  private long code(long silent, WallTime time) {
    if (take == null) {
      return stimuli.isEmpty() || time.now() >= silent ? NEVER : silent;
    }
    long due = take.advance(stimuli, false, time);
    if (!take.isCalibrating() && postponed.isEmpty()) {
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
    epochs.abandon(reason);
    if (take != null) {
      take.fail(new Status.Failed(reason, true));
      take = null;
    }
  }

  @Override
  void transfer(StateTransfer state) {
    lastHeard = state.integer(lastHeard);
    stimuli.transfer(state);
    epochs.transfer(
        state, branch -> EpochsTake.transfer(state, branch, recording, settings, outbox));
    if (state.flag(take != null)) {
      take = CodingTake.transfer(state, take, recording, settings, outbox);
    }
    // Version 1 ends here.
    if (state.hasMore()) {
      postponed.transfer(state);
      epochs.nextStart = postponed.since();
    }
  }
}
