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
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Brings one id's stimuli together with the take that they belong to, whichever comes first.
 *
 * <p>A stimulus that names no take may be of a later one that the samples have not reached. So
 * while older samples are being worked through, the stimuli that the broker took later are held
 * back.
 */
final class Router<B extends Branch> {
  /** Of all the recordings of a task together. */
  static final long MAX_WAITING_BYTES = 1 << 26;

  /** What a session costs beyond its waiting records. */
  private static final int SESSION_BYTES = 2000;

  /**
   * A take that has ended is remembered this long, so that its last records do not wait for the
   * next.
   */
  private static final Duration LINGER = Duration.ofSeconds(10);

  /** With no samples for this long, the job has caught up. */
  private static final Duration IDLE = Duration.ofMillis(300);

  /** Records that a client sent together reach the broker within this many milliseconds. */
  private static final long TOGETHER = 20;

  private final String recording;
  private final Room room;
  private final BiConsumer<Incoming, String> rejects;

  /** Stimuli whose take has not been heard of yet. */
  private final Deque<Incoming> waiting = new ArrayDeque<>();

  private final Deque<Incoming> ahead = new ArrayDeque<>();
  private @Nullable B branch;
  private long lastWaiting;
  private long lastFed;
  private long appended;
  private long heldBytes;
  private double latestOnset;
  private String endedToken = "";
  private long endedAt = Session.NEVER;

  /**
   * When the broker took the start of a take that waits for the branch's, or 0. What it took after
   * that is held for that take, however long.
   */
  long nextStart;

  /** {@code rejects} is given each record that cannot be used, and why. */
  Router(String recording, Room room, BiConsumer<Incoming, String> rejects) {
    this.recording = recording;
    this.room = room;
    this.rejects = rejects;
  }

  /**
   * Hands a take's samples, or what came of them, to its branch; {@code sent} is when the broker
   * took the newest.
   */
  void feed(Take take, long sent, Supplier<B> begin, Consumer<B> feed, WallTime time) {
    lastFed = time.now();
    appended = sent;
    B fed = branch;
    if (fed == null || !fed.take().equals(take)) {
      if (fed != null) {
        release(record -> precedes(record, appended));
        fed.finish();
      }
      fed = begin.get();
      branch = fed;
      List<Incoming> early = Stream.concat(waiting.stream(), ahead.stream()).toList();
      waiting.clear();
      ahead.clear();
      heldBytes = 0;
      latestOnset = 0;
      nextStart = 0;
      endedAt = Session.NEVER;
      early.forEach(record -> accept(record, time));
    }
    feed.accept(fed);
    release(record -> record.appended() + TOGETHER < appended);
  }

  /** Its branch, if that is of a given take. */
  Optional<B> branchOf(Take take) {
    return Optional.ofNullable(branch).filter(running -> running.take().equals(take));
  }

  private boolean precedes(Incoming record, long start) {
    return record.appended() <= start + TOGETHER && !startsAgain(record);
  }

  private boolean startsAgain(Incoming record) {
    return record.kind() == Topic.STIMULI
        && StimulusMessage.decode(record.value()) instanceof StimulusMessage.AtOnset at
        && at.stimulus().onset() < latestOnset;
  }

  /** Takes a stimulus, a progress mark or an instruction. */
  void accept(Incoming record, WallTime time) {
    // After a restart an instruction must meet the alerts and the samples that it met the first
    // time. One that follows a waiting start is for that take.
    if (record.kind() == Topic.CONTROL
        && branch != null
        && ((record.appended() > appended && record.appended() < time.opened())
            || (nextStart > 0 && record.appended() > nextStart + TOGETHER))) {
      hold(ahead, record);
    } else if (record.kind() == Topic.CONTROL) {
      deliver(record);
    } else {
      attempt(record, () -> route(record, StimulusMessage.decode(record.value()), time));
    }
  }

  private void route(Incoming record, StimulusMessage message, WallTime time) {
    if (branch == null
        && endedAt != Session.NEVER
        && (message.take().isEmpty()
            ? message instanceof StimulusMessage.Progress
                || (record.appended() > 0 && record.appended() <= appended)
            : message.take().equals(endedToken))) {
      if (!(message instanceof StimulusMessage.Progress)) {
        throw new BadInputException("recording " + recording + " had ended");
      }
    } else if (branch == null || !branch.take().owns(message)) {
      if (!room.admits(recording, heldBytes + SESSION_BYTES + record.size())) {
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
      release(held -> heldBytes > MAX_WAITING_BYTES);
    } else {
      deliver(branch, message, record);
    }
  }

  private void deliver(Incoming record) {
    attempt(
        record,
        () -> {
          if (branch == null) {
            throw new BadInputException("recording " + recording + " is not running");
          } else if (record.kind() == Topic.CONTROL) {
            branch.obey(Instruction.decode(record.value()));
          } else {
            deliver(branch, StimulusMessage.decode(record.value()), record);
          }
        });
  }

  private void deliver(B to, StimulusMessage message, Incoming record) {
    to.accept(message, record);
    latestOnset =
        Math.max(
            latestOnset, message instanceof StimulusMessage.AtOnset at ? at.stimulus().onset() : 0);
  }

  private void attempt(Incoming record, Runnable step) {
    try {
      record.requireKey();
      step.run();
    } catch (BadInputException e) {
      rejects.accept(record, String.valueOf(e.getMessage()));
    }
  }

  private void hold(Deque<Incoming> records, Incoming record) {
    records.add(record);
    heldBytes += record.size();
  }

  private Incoming remove(Deque<Incoming> records) {
    heldBytes -= records.element().size();
    return records.remove();
  }

  private void release(Predicate<Incoming> belongs) {
    while (branch != null && !ahead.isEmpty() && belongs.test(ahead.element())) {
      deliver(remove(ahead));
    }
  }

  /** As {@link Session#advance}. */
  long advance(WallTime time, Duration silence) {
    long caughtUp = time.deadline(lastFed, IDLE);
    release(record -> nextStart > 0 ? precedes(record, nextStart) : time.now() >= caughtUp);
    long due = branch == null ? Session.NEVER : branch.advance(time, silence);
    if (due == Session.NEVER && branch != null) {
      endedToken = branch.take().token();
      endedAt = time.now();
      branch = null;
      lastWaiting = ahead.isEmpty() ? lastWaiting : time.now();
      waiting.addAll(ahead);
      ahead.clear();
    }
    long giveUp = time.deadline(lastWaiting, silence);
    while (time.now() >= giveUp && !waiting.isEmpty()) {
      rejects.accept(remove(waiting), "recording " + recording + " did not start, or had ended");
    }
    room.set(recording, heldBytes == 0 ? 0 : heldBytes + SESSION_BYTES);
    endedAt =
        endedAt != Session.NEVER && time.now() < time.deadline(endedAt, LINGER)
            ? endedAt
            : Session.NEVER;
    return Math.min(
        Math.min(due, endedAt == Session.NEVER ? Session.NEVER : time.deadline(endedAt, LINGER)),
        Math.min(
            waiting.isEmpty() ? Session.NEVER : giveUp,
            ahead.isEmpty() || nextStart > 0 ? Session.NEVER : caughtUp));
  }

  void abandon(String reason) {
    if (branch != null) {
      branch.fail(reason);
    }
  }

  /** {@code move} saves a branch, or restores one if given none. */
  void transfer(StateTransfer state, Function<@Nullable B, B> move) {
    lastWaiting = state.integer(lastWaiting);
    lastFed = state.integer(lastFed);
    appended = state.integer(appended);
    heldBytes = state.integer(heldBytes);
    latestOnset = state.real(latestOnset);
    endedToken = state.text(endedToken);
    endedAt = state.integer(endedAt);
    List.of(waiting, ahead)
        .forEach(
            records -> state.items(records, Incoming::blank, record -> record.transfer(state)));
    if (state.flag(branch != null)) {
      branch = move.apply(branch);
    }
  }
}
