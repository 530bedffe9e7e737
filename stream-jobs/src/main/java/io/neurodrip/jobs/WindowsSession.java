package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings one id's stimuli together with the take that they belong to, whichever comes first.
 *
 * <p>A stimulus that names no take may be of a later one that coding has not reached. So while
 * coding is working through older records, those that the broker took later are held back.
 */
final class WindowsSession extends Session {
  private static final int MAX_WAITING = 500_000;

  /** With no handover for this long, coding has caught up. */
  private static final Duration IDLE = Duration.ofMillis(300);

  /** Records that a client sent together reach the broker within this many milliseconds. */
  private static final long TOGETHER = 20;

  /** Stimuli whose take has not been heard of yet. */
  private final Deque<Incoming> waiting = new ArrayDeque<>();

  private final Deque<Incoming> ahead = new ArrayDeque<>();
  private @Nullable WindowsTake take;
  private long lastWaiting;
  private long lastHandover;
  private long appended;

  WindowsSession(String recording, JobSettings settings) {
    super(recording, settings);
  }

  void accept(Handover handover, WallTime time) {
    lastHandover = time.now();
    appended = handover.appended();
    if (take == null || !take.take.equals(handover.take())) {
      if (take != null) {
        WindowsTake old = take;
        release(
            record ->
                record.appended() <= appended + TOGETHER
                    && old.isContinuedBy(StimulusMessage.decode(record.value())),
            time);
        old.finish();
      }
      take = new WindowsTake(recording, handover.take(), settings, outbox);
      List<Incoming> early = Stream.concat(waiting.stream(), ahead.stream()).toList();
      waiting.clear();
      ahead.clear();
      early.forEach(record -> accept(record, time));
    }
    take.accept(handover, time);
    release(record -> record.appended() + TOGETHER < appended, time);
  }

  private void obey(Incoming record) {
    try {
      record.requireKey();
      if (take == null) {
        throw new BadInputException("recording " + recording + " is not running");
      }
      take.obey(Instruction.decode(record.value()));
    } catch (BadInputException e) {
      outbox.results.add(record.rejected(String.valueOf(e.getMessage())));
    }
  }

  void accept(Incoming record, WallTime time) {
    if (record.kind() == Topic.CONTROL) {
      obey(record);
      return;
    }
    attempt(
        record,
        message -> {
          if (waiting.size() + ahead.size() >= MAX_WAITING) {
            throw new BadInputException(
                "more than "
                    + MAX_WAITING
                    + " records are waiting for the samples of "
                    + recording);
          }
          if (take == null || !take.take.owns(message)) {
            waiting.add(record);
            lastWaiting = time.now();
          } else if (message.take().isEmpty()
              && record.appended() > 0
              && (!ahead.isEmpty() || record.appended() + TOGETHER >= appended)) {
            ahead.add(record);
          } else {
            take.accept(message, record, time);
          }
        });
  }

  private void release(Predicate<Incoming> belongs, WallTime time) {
    while (take != null && !ahead.isEmpty() && belongs.test(ahead.element())) {
      Incoming record = ahead.remove();
      WindowsTake owner = take;
      attempt(record, message -> owner.accept(message, record, time));
    }
  }

  private void attempt(Incoming record, Consumer<StimulusMessage> step) {
    try {
      record.requireKey();
      step.accept(StimulusMessage.decode(record.value()));
    } catch (BadInputException e) {
      outbox.results.add(record.rejected(String.valueOf(e.getMessage())));
    }
  }

  @Override
  long advance(WallTime time) {
    long caughtUp = time.deadline(lastHandover, IDLE);
    release(record -> time.now() >= caughtUp, time);
    long due = take == null ? NEVER : take.advance(time, settings.silence());
    if (due == NEVER) {
      take = null;
      lastWaiting = ahead.isEmpty() ? lastWaiting : time.now();
      waiting.addAll(ahead);
      ahead.clear();
    }
    long giveUp = time.deadline(lastWaiting, settings.silence());
    while (time.now() >= giveUp && !waiting.isEmpty()) {
      outbox.results.add(
          waiting.remove().rejected("recording " + recording + " did not start, or had ended"));
    }
    return Math.min(
        due, Math.min(waiting.isEmpty() ? NEVER : giveUp, ahead.isEmpty() ? NEVER : caughtUp));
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
    lastHandover = state.integer(lastHandover);
    appended = state.integer(appended);
    List.of(waiting, ahead)
        .forEach(
            records -> state.items(records, Incoming::blank, record -> record.transfer(state)));
    if (state.flag(take != null)) {
      take = WindowsTake.transfer(state, take, recording, settings, outbox);
    }
  }
}
