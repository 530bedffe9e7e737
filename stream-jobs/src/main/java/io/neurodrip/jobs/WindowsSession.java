package io.neurodrip.jobs;

import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Brings one id's stimuli together with the take that they belong to, whichever comes first. */
final class WindowsSession extends Session {
  private static final int MAX_WAITING = 500_000;

  /** Stimuli whose take has not been heard of yet. */
  private final Deque<Incoming> waiting = new ArrayDeque<>();

  private @Nullable WindowsTake take;
  private long lastWaiting;

  WindowsSession(String recording, JobSettings settings) {
    super(recording, settings);
  }

  void accept(Handover handover, WallTime time) {
    if (take == null || !take.take.equals(handover.take())) {
      if (take != null) {
        take.finish();
      }
      take =
          new WindowsTake(
              recording,
              handover.take(),
              handover.dictionary(),
              handover.atoms(),
              settings.windows(),
              outbox);
      List<Incoming> early = List.copyOf(waiting);
      waiting.clear();
      early.forEach(record -> accept(record, time));
    }
    take.accept(handover, time);
  }

  void accept(Incoming record, WallTime time) {
    try {
      record.requireKey();
      StimulusMessage message = StimulusMessage.decode(record.value());
      if (take != null && (message.take().isEmpty() || message.take().equals(take.take.token()))) {
        take.accept(message, record, time);
      } else if (waiting.size() < MAX_WAITING) {
        waiting.add(record);
        lastWaiting = time.now();
      } else {
        throw new BadInputException(
            "more than " + MAX_WAITING + " records are waiting for " + recording + " to start");
      }
    } catch (BadInputException e) {
      outbox.results.add(record.rejected(String.valueOf(e.getMessage())));
    }
  }

  @Override
  long advance(WallTime time) {
    long due = take == null ? NEVER : take.advance(time, settings.silence());
    take = due == NEVER ? null : take;
    long giveUp = time.deadline(lastWaiting, settings.silence());
    while (time.now() >= giveUp && !waiting.isEmpty()) {
      outbox.results.add(
          waiting.remove().rejected("recording " + recording + " did not start, or had ended"));
    }
    return waiting.isEmpty() ? due : Math.min(due, giveUp);
  }

  @Override
  void abandon(String reason) {
    if (take != null) {
      take.fail(reason);
    }
  }

  @Override
  void transfer(StateTransfer state) {
    lastWaiting = state.integer(lastWaiting);
    state.items(waiting, Incoming::blank, record -> record.transfer(state));
    if (state.flag(take != null)) {
      take = WindowsTake.transfer(state, take, recording, outbox);
    }
  }
}
