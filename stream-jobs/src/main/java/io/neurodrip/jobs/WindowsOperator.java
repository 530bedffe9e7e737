package io.neurodrip.jobs;

import java.io.IOException;
import java.util.Optional;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.streaming.api.functions.co.KeyedCoProcessFunction;
import org.apache.flink.util.Collector;

/** Holds each recording's {@link WindowsSession}. */
final class WindowsOperator extends KeyedCoProcessFunction<String, Handover, Incoming, Outgoing> {
  private final JobSettings settings;
  private final Surroundings surroundings;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private transient Sessions<WindowsSession> sessions;

  WindowsOperator(JobSettings settings, Surroundings surroundings) {
    this.settings = settings;
    this.surroundings = surroundings;
  }

  @Override
  public void open(OpenContext context) {
    Room room = new Room(Router.MAX_WAITING_BYTES);
    sessions =
        new Sessions<>(
            getRuntimeContext(),
            surroundings,
            WindowsSession.class,
            recording -> new WindowsSession(recording, settings, room));
  }

  @Override
  public void close() {
    Optional.ofNullable(sessions).ifPresent(Sessions::close);
  }

  @Override
  public void processElement1(Handover handover, Context context, Collector<Outgoing> out)
      throws IOException {
    sessions
        .with(
            handover.recording(),
            context.timerService(),
            (session, time) -> session.accept(handover, time))
        .results
        .forEach(out::collect);
  }

  @Override
  public void processElement2(Incoming stimulus, Context context, Collector<Outgoing> out)
      throws IOException {
    sessions
        .with(
            stimulus.recording(),
            context.timerService(),
            (session, time) -> session.router.accept(stimulus, time))
        .results
        .forEach(out::collect);
  }

  @Override
  public void onTimer(long time, OnTimerContext context, Collector<Outgoing> out)
      throws IOException {
    sessions
        .wake(context.getCurrentKey(), context.timerService(), (session, now) -> {})
        .results
        .forEach(out::collect);
  }
}
