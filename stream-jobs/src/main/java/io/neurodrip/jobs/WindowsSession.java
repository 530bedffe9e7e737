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
  /** Of all the recordings of a task together. */
  static final long MAX_WAITING_BYTES = 1 << 26;

  /** What a waiting record costs beyond its value, and a session that has one. */
  private static final int RECORD_BYTES = 150;

  private static final int SESSION_BYTES = 2000;

  /**
   * A take that has ended is remembered this long, so that its last records do not wait for the
   * next.
   */
  private static final Duration LINGER = Duration.ofSeconds(10);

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
  private long waitingBytes;
  private String endedToken = "";
  private long endedAt = NEVER;

  WindowsSession(String recording, JobSettings settings, Room room) {
    super(recording, settings, room);
  }

  @Override
  long load() {
    return waitingBytes == 0 ? 0 : waitingBytes + SESSION_BYTES;
  }

  private static long size(Incoming record) {
    return record.value().length + RECORD_BYTES;
  }

  private Incoming remove(Deque<Incoming> records) {
    waitingBytes -= size(records.element());
    return records.remove();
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
                    && (record.kind() == Topic.CONTROL
                        || old.isContinuedBy(StimulusMessage.decode(record.value()))),
            time);
        old.finish();
      }
      take = new WindowsTake(recording, handover.take(), settings, outbox);
      List<Incoming> early = Stream.concat(waiting.stream(), ahead.stream()).toList();
      waiting.clear();
      ahead.clear();
      waitingBytes = 0;
      endedAt = NEVER;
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
      // After a restart it must meet the alerts and the samples that it met the first time.
      if (take != null && record.appended() > appended && record.appended() < time.opened()) {
        hold(ahead, record);
      } else {
        obey(record);
      }
      return;
    }
    attempt(
        record,
        message -> {
          if (take == null
              && endedAt != NEVER
              && (message.take().isEmpty()
                  ? record.appended() > 0 && record.appended() <= appended
                  : message.take().equals(endedToken))) {
            if (!(message instanceof StimulusMessage.Progress)) {
              throw new BadInputException("recording " + recording + " had ended");
            }
          } else if (take == null || !take.take.owns(message)) {
            if (!room.admits(recording, waitingBytes + SESSION_BYTES + size(record))) {
              throw new BadInputException(
                  "too many stimuli are waiting for recordings that have not started");
            }
            hold(waiting, record);
            lastWaiting = time.now();
          } else if (message.take().isEmpty()
              && record.appended() > 0
              && (!ahead.isEmpty() || record.appended() + TOGETHER >= appended)) {
            hold(ahead, record);
            // With no room, a running recording only loses the order of its records.
            release(held -> waitingBytes > MAX_WAITING_BYTES, time);
          } else {
            take.accept(message, record, time);
          }
        });
  }

  private void hold(Deque<Incoming> records, Incoming record) {
    records.add(record);
    waitingBytes += size(record);
  }

  private void release(Predicate<Incoming> belongs, WallTime time) {
    while (take != null && !ahead.isEmpty() && belongs.test(ahead.element())) {
      Incoming record = remove(ahead);
      WindowsTake owner = take;
      if (record.kind() == Topic.CONTROL) {
        obey(record);
      } else {
        attempt(record, message -> owner.accept(message, record, time));
      }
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
    if (due == NEVER && take != null) {
      endedToken = take.take.token();
      endedAt = time.now();
      take = null;
      lastWaiting = ahead.isEmpty() ? lastWaiting : time.now();
      waiting.addAll(ahead);
      ahead.clear();
    }
    long giveUp = time.deadline(lastWaiting, settings.silence());
    while (time.now() >= giveUp && !waiting.isEmpty()) {
      outbox.results.add(
          remove(waiting).rejected("recording " + recording + " did not start, or had ended"));
    }
    endedAt = endedAt != NEVER && time.now() < time.deadline(endedAt, LINGER) ? endedAt : NEVER;
    return Math.min(
        Math.min(due, endedAt == NEVER ? NEVER : time.deadline(endedAt, LINGER)),
        Math.min(waiting.isEmpty() ? NEVER : giveUp, ahead.isEmpty() ? NEVER : caughtUp));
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
    waitingBytes = state.integer(waitingBytes);
    endedToken = state.text(endedToken);
    endedAt = state.integer(endedAt);
    List.of(waiting, ahead)
        .forEach(
            records -> state.items(records, Incoming::blank, record -> record.transfer(state)));
    if (state.flag(take != null)) {
      take = WindowsTake.transfer(state, take, recording, settings, outbox);
    }
  }
}
