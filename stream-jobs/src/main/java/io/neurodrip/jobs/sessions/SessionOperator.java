package io.neurodrip.jobs.sessions;

import io.neurodrip.connectors.kafka.BrokerPulse;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.kafka.InputRecords;
import io.neurodrip.jobs.kafka.Pacing;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiConsumer;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.runtime.checkpoint.CheckpointOptions;
import org.apache.flink.runtime.state.CheckpointStreamFactory;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.InternalTimerService;
import org.apache.flink.streaming.api.operators.OperatorSnapshotFutures;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * An operator with a session and a timer for each recording, both freed when it is done.
 *
 * <p>Sessions are live objects, and are in keyed state only while a checkpoint is taken. So any
 * state backend serves, at no cost per record.
 */
@API(status = API.Status.INTERNAL)
public abstract class SessionOperator<S extends Session> extends AbstractStreamOperator<Outgoing>
    implements Triggerable<String, VoidNamespace> {
  public static final String STATE = "session";
  public static final String TIMERS = "user-timers";

  private final TypeSerializer<SavedSession> serializer;
  protected final @Nullable KafkaAccess kafka;
  private final Map<String, S> sessions = new HashMap<>();
  private transient @Nullable BrokerPulse pulse;
  private long opened = -1;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private transient ValueState<SavedSession> saved;

  @SuppressWarnings("NullAway.Init")
  private transient InternalTimerService<VoidNamespace> timers;

  @SuppressWarnings("NullAway.Init")
  private transient JobMetrics counters;

  @SuppressWarnings("NullAway.Init")
  private transient Outbox<Outgoing> results;

  @SuppressWarnings("NullAway.Init")
  protected transient CheckpointWatch checkpoints;

  /** {@code kafka} is null where there is no broker to watch. */
  protected SessionOperator(TypeSerializer<SavedSession> serializer, @Nullable KafkaAccess kafka) {
    this.serializer = serializer;
    this.kafka = kafka;
  }

  /** Called before the first session is made. */
  protected void prepare(JobMetrics metrics) throws Exception {}

  protected abstract S newSession(String recording);

  @Override
  public void open() throws Exception {
    pulse = kafka == null ? null : BrokerPulse.acquire(kafka);
    counters = new JobMetrics(getMetricGroup());
    checkpoints =
        new CheckpointWatch(
            getContainingTask()
                .getJobConfiguration()
                .getOptional(CheckpointingOptions.CHECKPOINTING_INTERVAL)
                .orElse(null));
    results =
        new Outbox<>(
            getProcessingTimeService(), result -> output.collect(new StreamRecord<>(result)));
    prepare(counters);
    timers = getInternalTimerService(TIMERS, VoidNamespaceSerializer.INSTANCE, this);
    saved = getRuntimeContext().getState(new ValueStateDescriptor<>(STATE, serializer));
    try (Stream<String> keys =
        this.<String>getKeyedStateBackend().getKeys(STATE, VoidNamespace.INSTANCE)) {
      for (String recording : keys.toList()) {
        setCurrentKey(recording);
        S session = newSession(recording);
        sessions.put(recording, session);
        try {
          saved.value().restore(state -> transfer(session, state));
        } catch (RuntimeException e) {
          reset(recording, e);
        }
        saved.clear();
        schedule(sessionOf(recording), timers.currentProcessingTime());
      }
    }
  }

  private static void transfer(Session session, StateTransfer state) {
    session.timer = state.integer(session.timer);
    session.transfer(state);
  }

  private S sessionOf(String recording) {
    return sessions.computeIfAbsent(recording, this::newSession);
  }

  protected WallTime wallTime() {
    long now = timers.currentProcessingTime();
    opened = opened < 0 ? now : opened;
    return new WallTime(
        now, opened, pulse == null ? opened : Math.max(opened, pulse.steadySince(now)));
  }

  /** Runs a step on the session of the current key, and sends its results. */
  protected void step(String recording, BiConsumer<S, WallTime> step) {
    WallTime time = wallTime();
    // What a record has made final is sent before the slower work that follows.
    guarded(
        recording,
        session -> {
          step.accept(session, time);
          return WallTime.NEVER;
        });
    long due = guarded(recording, session -> session.advance(time));
    schedule(sessionOf(recording), due);
    if (due == WallTime.NEVER) {
      sessions.remove(recording);
    }
  }

  /** Runs some work of a session, sends its results, and returns when to come again. */
  private long guarded(String recording, ToLongFunction<S> work) {
    long due = WallTime.NEVER;
    try {
      due = work.applyAsLong(sessionOf(recording));
    } catch (RuntimeException e) {
      send(sessionOf(recording));
      reset(recording, e);
    }
    send(sessionOf(recording));
    return due;
  }

  /** A fault outside any analysis costs the session, since a restart would only meet it again. */
  private void reset(String recording, RuntimeException fault) {
    LOG.error("gave up the state of recording {}", recording, fault);
    S old = sessionOf(recording);
    old.close();
    S fresh = newSession(recording);
    fresh.timer = old.timer;
    Status failed =
        new Status.Failed(
            "a fault of neurodrip's own cost this recording's state ("
                + fault
                + "); if no results follow, send start again",
            true);
    fresh.results.add(
        InputRecords.result(Topic.STATUS, UUID.randomUUID() + "/0", recording, failed.toJson()));
    sessions.put(recording, fresh);
  }

  /** A timer that is too early only costs a look, so most records leave it alone. */
  private void schedule(Session session, long due) {
    if (due < session.timer || due == WallTime.NEVER) {
      timers.deleteProcessingTimeTimer(VoidNamespace.INSTANCE, session.timer);
      session.timer = due;
      if (due != WallTime.NEVER) {
        timers.registerProcessingTimeTimer(VoidNamespace.INSTANCE, due);
      }
    }
  }

  protected void send(S session) {
    session.results.forEach(this::send);
    session.results.clear();
  }

  protected void send(Outgoing result) {
    counters.published(result.topic());
    results.add(result, pacing());
  }

  /** The milliseconds that a result may wait for others. */
  protected long pacing() {
    return Pacing.millis(sessions.size());
  }

  protected List<String> recordings() {
    return List.copyOf(sessions.keySet());
  }

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) {
    sessionOf(timer.getKey()).timer = WallTime.NEVER;
    step(timer.getKey(), (session, time) -> {});
  }

  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) {}

  /** What a restore had to say must not be left behind by the first checkpoint. */
  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    sessions.values().forEach(this::send);
    results.flush();
  }

  @Override
  public void finish() {
    results.flush();
  }

  @Override
  public OperatorSnapshotFutures snapshotState(
      long checkpoint, long timestamp, CheckpointOptions options, CheckpointStreamFactory streams)
      throws Exception {
    for (String recording : recordings()) {
      setCurrentKey(recording);
      saved.update(
          SavedSession.of(
              state -> transfer(sessionOf(recording), state),
              checkpoints.leeway().dividedBy(sessions.size())));
    }
    OperatorSnapshotFutures snapshot = super.snapshotState(checkpoint, timestamp, options, streams);
    for (String recording : recordings()) {
      setCurrentKey(recording);
      saved.clear();
    }
    return snapshot;
  }

  @Override
  public void notifyCheckpointComplete(long checkpoint) throws Exception {
    super.notifyCheckpointComplete(checkpoint);
    checkpoints.completed(timers.currentProcessingTime());
  }

  @Override
  public void notifyCheckpointAborted(long checkpoint) throws Exception {
    super.notifyCheckpointAborted(checkpoint);
    checkpoints.aborted();
  }

  @Override
  public void close() throws Exception {
    sessions.values().forEach(Session::close);
    Optional.ofNullable(pulse).ifPresent(BrokerPulse::release);
    super.close();
  }
}
