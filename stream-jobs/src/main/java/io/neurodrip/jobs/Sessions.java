package io.neurodrip.jobs;

import java.io.IOException;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.streaming.api.TimerService;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An operator's keyed state: a session and one timer per recording, both freed when it is done. */
final class Sessions<S extends Session> {
  private static final Logger LOG = LoggerFactory.getLogger(Sessions.class);

  private final ValueState<SavedSession> state;
  private final Class<S> type;
  private final Function<String, S> blank;
  private final @Nullable BrokerPulse pulse;
  private long opened = -1;

  Sessions(
      RuntimeContext context, Surroundings surroundings, Class<S> type, Function<String, S> blank) {
    pulse = surroundings.kafka() == null ? null : BrokerPulse.acquire(surroundings.kafka());
    state = context.getState(new ValueStateDescriptor<>("session", new SessionSerializer()));
    this.type = type;
    this.blank = blank;
  }

  /** The session's timer has fired. */
  Outbox wake(String recording, TimerService timers, BiConsumer<S, WallTime> step)
      throws IOException {
    return with(
        recording,
        timers,
        (session, time) -> {
          session.timer = Session.NEVER;
          step.accept(session, time);
        });
  }

  /** Runs a step on the current key's session, and returns what is to be sent. */
  Outbox with(String recording, TimerService timers, BiConsumer<S, WallTime> step)
      throws IOException {
    SavedSession saved =
        Objects.requireNonNullElseGet(state.value(), () -> new SavedSession(new byte[0]));
    S session = saved.open(type, () -> blank.apply(recording));
    session.outbox.results.clear();
    session.outbox.handovers.clear();
    long now = timers.currentProcessingTime();
    opened = opened < 0 ? now : opened;
    WallTime time =
        new WallTime(
            now, opened, pulse == null ? opened : Math.max(opened, pulse.steadySince(now)));
    long due;
    try {
      step.accept(session, time);
      due = session.advance(time);
    } catch (RuntimeException e) {
      LOG.error("gave up recording {}", recording, e);
      session.abandon("neurodrip met a fault of its own (" + e + "); send start again to go on");
      due = session.advance(time);
    }

    // A timer that is too early only costs a look, so most records leave it alone.
    if (due < session.timer || due == Session.NEVER) {
      timers.deleteProcessingTimeTimer(session.timer);
      session.timer = due;
      if (due != Session.NEVER) {
        timers.registerProcessingTimeTimer(due);
      }
    }
    if (due == Session.NEVER) {
      state.clear();
    } else {
      state.update(saved);
    }
    return session.outbox;
  }

  void close() {
    if (pulse != null) {
      pulse.release();
    }
  }
}
