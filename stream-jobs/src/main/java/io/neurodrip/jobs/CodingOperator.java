package io.neurodrip.jobs;

import java.io.IOException;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.util.Collector;
import org.apache.flink.util.OutputTag;

/** Holds each recording's {@link CodingSession}. */
final class CodingOperator extends KeyedProcessFunction<String, Incoming, Outgoing> {
  static final OutputTag<Handover> HANDOVERS =
      new OutputTag<>("handovers", TypeInformation.of(Handover.class));

  private final JobSettings settings;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private transient Sessions<CodingSession> sessions;

  CodingOperator(JobSettings settings) {
    this.settings = settings;
  }

  @Override
  public void open(OpenContext context) {
    sessions =
        new Sessions<>(
            getRuntimeContext(),
            CodingSession.class,
            recording -> new CodingSession(recording, settings));
  }

  @Override
  public void processElement(Incoming record, Context context, Collector<Outgoing> out)
      throws IOException {
    send(
        sessions.with(
            record.recording(),
            context.timerService(),
            (session, time) -> session.accept(record, time)),
        context,
        out);
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Outgoing> out)
      throws IOException {
    send(sessions.wake(context.getCurrentKey(), context.timerService()), context, out);
  }

  private void send(Outbox outbox, Context context, Collector<Outgoing> out) {
    outbox.results.forEach(out::collect);
    outbox.handovers.forEach(handover -> context.output(HANDOVERS, handover));
  }
}
