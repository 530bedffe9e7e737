package io.neurodrip.jobs.stimuli;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.sessions.Quota;
import io.neurodrip.jobs.sessions.TakeState;
import io.neurodrip.jobs.sessions.WallTime;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Brings one id's stimuli together with the take that they belong to, whichever comes first.
 *
 * <p>A stimulus that names no take may be of a later one that the samples have not reached. So
 * while older samples are being worked through, the stimuli that the broker took later are held.
 */
@API(status = API.Status.INTERNAL)
public final class StimulusRouter {
  /** Of all the recordings of a subtask together. */
  public static final long MAX_WAITING_BYTES = 1 << 26;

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
  private final Quota quota;
  private final Consumer<Incoming> deliver;
  private final Consumer<Outgoing> rejected;

  /** Stimuli whose take has not been heard of yet, and those that are ahead of its samples. */
  private final Deque<Incoming> waiting = new ArrayDeque<>();

  private final Deque<Incoming> ahead = new ArrayDeque<>();
  private @Nullable Take take;
  private long lastWaiting;
  private long lastFed;
  private long appended;
  private long heldBytes;
  private double latestOnset;
  private String endedToken = "";
  private long endedAt = WallTime.NEVER;

  /** When the broker took a start that waits for the take, or 0. */
  private long nextStart;

  public StimulusRouter(
      String recording, Quota quota, Consumer<Incoming> deliver, Consumer<Outgoing> rejected) {
    this.recording = recording;
    this.quota = quota;
    this.deliver = deliver;
    this.rejected = rejected;
  }

  /** A take begins, and is given the stimuli that have waited for it. */
  public void begin(Take begun, long sent, WallTime time) {
    take = begun;
    nextStart = 0;
    latestOnset = 0;
    endedAt = WallTime.NEVER;
    appended = sent;
    for (int left = waiting.size(); left > 0; left--) {
      accept(remove(waiting), time);
    }
  }

  /** The take's samples have come as far as a record that was {@code sent} at a time. */
  public void samplesReached(long sent, WallTime time) {
    lastFed = time.now();
    appended = sent;
    release(record -> record.appended() + TOGETHER < sent);
  }

  /** Another start was {@code sent}. The take gets the stimuli before it, and the rest are held. */
  public void nextStart(long sent) {
    nextStart = sent;
    endedAt = WallTime.NEVER;
    release(
        record ->
            record.appended() <= sent + TOGETHER
                && onsetOf(record).orElse(latestOnset) >= latestOnset);
  }

  /** The take wants no more stimuli. */
  public void end(WallTime time) {
    if (take != null && nextStart == 0) {
      endedToken = take.token();
      endedAt = time.now();
    }
    take = null;
    lastWaiting = ahead.isEmpty() ? lastWaiting : time.now();
    waiting.addAll(ahead);
    ahead.clear();
  }

  /** Takes a stimulus or a progress mark. */
  public void accept(Incoming record, WallTime time) {
    InputRecords.attempt(
        record, rejected, () -> route(record, StimulusMessage.decode(record.value()), time));
  }

  private void route(Incoming record, StimulusMessage message, WallTime time) {
    boolean named = !message.take().isEmpty();
    boolean isMark = message instanceof StimulusMessage.Progress;
    if (endedAt != WallTime.NEVER
        && (named
            ? message.take().equals(endedToken)
            : isMark || (record.appended() > 0 && record.appended() <= appended))) {
      if (!isMark) {
        throw new BadInputException("recording " + recording + " had ended");
      }
    } else if (take == null || (named && !message.take().equals(take.token()))) {
      if (!quota.admits(recording, heldBytes + SESSION_BYTES + InputRecords.size(record))) {
        throw new BadInputException(
            "too many stimuli are waiting for recordings that have not started");
      }
      hold(waiting, record);
      lastWaiting = time.now();
    } else if (!named
        && record.appended() > 0
        && (!ahead.isEmpty() || record.appended() + TOGETHER >= appended)) {
      hold(ahead, record);
      // Past the quota, a running recording only loses the order of its records.
      release(held -> heldBytes > MAX_WAITING_BYTES);
    } else {
      deliver(record);
    }
  }

  private void deliver(Incoming record) {
    InputRecords.attempt(
        record,
        rejected,
        () -> {
          deliver.accept(record);
          latestOnset = Math.max(latestOnset, onsetOf(record).orElse(0.0));
        });
  }

  private static Optional<Double> onsetOf(Incoming record) {
    return record.kind() == Topic.STIMULI
            && StimulusMessage.decode(record.value()) instanceof StimulusMessage.AtOnset at
        ? Optional.of(at.stimulus().onset())
        : Optional.empty();
  }

  private void hold(Deque<Incoming> records, Incoming record) {
    records.add(record);
    heldBytes += InputRecords.size(record);
  }

  private Incoming remove(Deque<Incoming> records) {
    heldBytes -= InputRecords.size(records.element());
    return records.remove();
  }

  private void release(Predicate<Incoming> isDue) {
    while (!ahead.isEmpty() && isDue.test(ahead.element())) {
      deliver(remove(ahead));
    }
  }

  /** Delivers what is held, if the samples have paused. */
  public void releaseIfIdle(WallTime time) {
    release(record -> nextStart == 0 && time.now() >= time.deadline(lastFed, IDLE));
  }

  /** Rejects what has waited through a {@code silence}, and returns when to come again. */
  public long advance(WallTime time, Duration silence) {
    long giveUp = time.deadline(lastWaiting, silence);
    while (time.now() >= giveUp && !waiting.isEmpty()) {
      rejected.accept(
          InputRecords.rejected(
              remove(waiting), "recording " + recording + " did not start, or had ended"));
    }
    claimQuota();
    long forget = endedAt == WallTime.NEVER ? WallTime.NEVER : time.deadline(endedAt, LINGER);
    endedAt = time.now() < forget ? endedAt : WallTime.NEVER;
    return Math.min(
        endedAt == WallTime.NEVER ? WallTime.NEVER : forget,
        Math.min(
            waiting.isEmpty() ? WallTime.NEVER : giveUp,
            ahead.isEmpty() || nextStart > 0 ? WallTime.NEVER : time.deadline(lastFed, IDLE)));
  }

  private void claimQuota() {
    quota.set(recording, heldBytes == 0 ? 0 : heldBytes + SESSION_BYTES);
  }

  /** When the broker took the newest samples. */
  public long appended() {
    return appended;
  }

  public void transfer(StateTransfer state) {
    lastWaiting = state.integer(lastWaiting);
    lastFed = state.integer(lastFed);
    appended = state.integer(appended);
    heldBytes = state.integer(heldBytes);
    latestOnset = state.real(latestOnset);
    endedToken = state.text(endedToken);
    endedAt = state.integer(endedAt);
    InputRecords.transfer(state, waiting);
    InputRecords.transfer(state, ahead);
    take = state.flag(take != null) ? TakeState.transfer(state, take) : null;
    claimQuota();
  }

  /** The take that stimuli go to. */
  public Optional<Take> take() {
    return Optional.ofNullable(take);
  }
}
