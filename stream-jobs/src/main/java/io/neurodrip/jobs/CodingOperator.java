package io.neurodrip.jobs;

import java.util.Optional;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.co.KeyedBroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/**
 * Holds each recording's {@link CodingSession}, and the dictionaries and decoders that were
 * published.
 */
final class CodingOperator
    extends KeyedBroadcastProcessFunction<String, Incoming, Incoming, Outgoing>
    implements CheckpointedFunction {
  static final OutputTag<Handover> HANDOVERS =
      new OutputTag<>("handovers", TypeInformation.of(Handover.class));

  private final JobSettings settings;
  private final Surroundings surroundings;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private transient Sessions<CodingSession> sessions;

  @SuppressWarnings("NullAway.Init") // And initializeState before that.
  private transient Publications publications;

  CodingOperator(JobSettings settings, Surroundings surroundings) {
    this.settings = settings;
    this.surroundings = surroundings;
  }

  @Override
  public void initializeState(FunctionInitializationContext context) throws Exception {
    publications = new Publications(context.getOperatorStateStore(), surroundings.kafka());
  }

  @Override
  public void snapshotState(FunctionSnapshotContext context) {
    // All state is written as it changes.
  }

  @Override
  public void open(OpenContext context) {
    Room recordings = new Room(surroundings.maxRecordings());
    Room postponing = new Room(Router.MAX_WAITING_BYTES);
    Room waiting = new Room(Router.MAX_WAITING_BYTES);
    sessions =
        new Sessions<>(
            getRuntimeContext(),
            surroundings,
            CodingSession.class,
            recording -> new CodingSession(recording, settings, recordings, waiting, postponing));
  }

  @Override
  public void close() {
    Optional.ofNullable(sessions).ifPresent(Sessions::close);
  }

  @Override
  public void processElement(Incoming record, ReadOnlyContext context, Collector<Outgoing> out)
      throws Exception {
    Published.Lookup dictionaries = publications.dictionaries.lookup(record.recording());
    Published.Lookup decoders = publications.decoders.lookup(record.recording());
    send(
        sessions.with(
            record.recording(),
            context.timerService(),
            (session, time) -> session.accept(record, dictionaries, decoders, time)),
        context,
        out);
  }

  @Override
  public void processBroadcastElement(Incoming record, Context context, Collector<Outgoing> out)
      throws Exception {
    Outgoing answer = publications.accept(record);
    if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
      out.collect(answer);
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Outgoing> out) throws Exception {
    String recording = context.getCurrentKey();
    Published.Lookup dictionaries = publications.dictionaries.lookup(recording);
    Published.Lookup decoders = publications.decoders.lookup(recording);
    send(
        sessions.wake(
            recording,
            context.timerService(),
            (session, now) -> session.resume(dictionaries, decoders, now)),
        context,
        out);
  }

  private void send(Outbox outbox, ReadOnlyContext context, Collector<Outgoing> out) {
    outbox.results.forEach(out::collect);
    outbox.handovers.forEach(handover -> context.output(HANDOVERS, handover));
  }
}
