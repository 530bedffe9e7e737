package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import org.jspecify.annotations.Nullable;

/** Follows one id's records on the {@code samples} topic through its starts and ends. */
final class CodingSession extends Session {
  private @Nullable CodingTake take;
  private long lastHeard;

  CodingSession(String recording, JobSettings settings) {
    super(recording, settings);
  }

  void accept(Incoming record, WallTime time) {
    try {
      record.requireKey();
      SampleMessage message = SampleMessage.decode(record.value());
      if (message instanceof SampleMessage.Start start) {
        begin(start, record.offset());
      } else if (take == null) {
        throw new BadInputException(
            "recording " + recording + " is not running; send its start first");
      } else if (message instanceof SampleMessage.Samples samples) {
        take.offer(samples.block());
      } else {
        end();
      }
      lastHeard = time.now();
    } catch (BadInputException e) {
      outbox.results.add(record.rejected(String.valueOf(e.getMessage())));
    }
  }

  private void begin(SampleMessage.Start start, long offset) {
    if (take != null && take.start.equals(start)) {
      return;
    }
    end();
    try {
      take =
          new CodingTake(
              recording, offset, start, settings.dictionary(), settings.detector(), outbox);
      take.announce();
    } catch (BadInputException e) {
      outbox.results.add(
          new Numbering(recording, new Take(offset, "", false))
              .next(Topic.STATUS, new Status.Failed(String.valueOf(e.getMessage())).toJson()));
      throw e;
    }
  }

  private void end() {
    if (take != null) {
      take.finish();
      take = null;
    }
  }

  @Override
  long advance(WallTime time) {
    long deadline = time.deadline(lastHeard, settings.silence());
    if (time.now() >= deadline) {
      end();
    }
    return take == null ? NEVER : deadline;
  }

  @Override
  void abandon(String reason) {
    if (take != null) {
      take.fail(reason);
      take = null;
    }
  }

  @Override
  void transfer(StateTransfer state) {
    lastHeard = state.integer(lastHeard);
    if (state.flag(take != null)) {
      take = CodingTake.transfer(state, take, recording, outbox);
    }
  }
}
