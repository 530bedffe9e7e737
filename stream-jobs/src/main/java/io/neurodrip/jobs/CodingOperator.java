package io.neurodrip.jobs;

import java.util.List;
import java.util.Optional;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.functions.co.KeyedBroadcastProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/**
 * Holds each recording's {@link CodingSession}, and the dictionaries and decoders that were
 * published.
 */
final class CodingOperator
    extends KeyedBroadcastProcessFunction<String, Incoming, Incoming, Outgoing> {
  static final OutputTag<Handover> HANDOVERS =
      new OutputTag<>("handovers", TypeInformation.of(Handover.class));

  private final JobSettings settings;
  private final Surroundings surroundings;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private transient Sessions<CodingSession> sessions;

  private transient List<Publications.Checked> unread = List.of();

  CodingOperator(JobSettings settings, Surroundings surroundings) {
    this.settings = settings;
    this.surroundings = surroundings;
  }

  @Override
  public void open(OpenContext context) {
    unread = surroundings.kafka() == null ? List.of() : Unread.of(surroundings.kafka());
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
    Published.Lookup dictionaries = lookup(record.recording(), Publications.DICTIONARIES, context);
    Published.Lookup decoders = lookup(record.recording(), Publications.DECODERS, context);
    send(
        sessions.with(
            record.recording(),
            context.timerService(),
            (session, time) -> session.accept(record, dictionaries, decoders, time)),
        context,
        out);
  }

  private Published.Lookup lookup(
      String recording, MapStateDescriptor<String, byte[]> kind, ReadOnlyContext context)
      throws Exception {
    return Publications.lookup(recording, kind, context.getBroadcastState(kind), unread);
  }

  @Override
  public void processBroadcastElement(Incoming record, Context context, Collector<Outgoing> out)
      throws Exception {
    Outgoing answer =
        Publications.accept(
            record,
            context.getBroadcastState(Publications.DICTIONARIES),
            context.getBroadcastState(Publications.DECODERS));
    if (getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0) {
      out.collect(answer);
    }
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Outgoing> out) throws Exception {
    String recording = context.getCurrentKey();
    Published.Lookup dictionaries = lookup(recording, Publications.DICTIONARIES, context);
    Published.Lookup decoders = lookup(recording, Publications.DECODERS, context);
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
