package io.neurodrip.jobs.windows;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.core.alerts.Watch;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.state.StateWriter;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.sessions.SavedSession;
import io.neurodrip.jobs.sessions.SessionOperator;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.runtime.state.VoidNamespace;
import org.apache.flink.runtime.state.VoidNamespaceSerializer;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.InternalTimer;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.Triggerable;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apiguardian.api.API;

/**
 * Opens the windows' state of the formats 1 to 4, which held a board and the watch of the atoms
 * too.
 *
 * <p>Flink gives state only to the operator with the uid that saved it, and data moves one way. So
 * this operator has that uid and stands ahead of the coding. It sends each session on once, as a
 * record of the kind {@code WATCH} in the present format: the take's number, the board, the watches
 * if they were running, and what is left for the windows. Otherwise it does nothing.
 */
@API(status = API.Status.INTERNAL)
public final class ReleasedWindows extends AbstractStreamOperator<Incoming>
    implements OneInputStreamOperator<Incoming, Incoming>, Triggerable<String, VoidNamespace> {
  private final JobSettings settings;
  private final ValueStateDescriptor<SavedSession> sessions;

  /** Only reads a watch. */
  private record SavedWatch(Watch watch) implements Analysis {
    SavedWatch(WindowsTake take) {
      this(
          new Watch(
              take.settings.windows().support(),
              take.settings.windows().drivers(),
              take.results.alerts));
    }

    @Override
    public void transfer(StateTransfer state) {
      watch.transfer(state);
    }
  }

  public ReleasedWindows(JobSettings settings, TypeSerializer<SavedSession> serializer) {
    this.settings = settings;
    sessions = new ValueStateDescriptor<>(SessionOperator.STATE, serializer);
  }

  @Override
  public void open() {
    var timers =
        getInternalTimerService(SessionOperator.TIMERS, VoidNamespaceSerializer.INSTANCE, this);
    var unused = getRuntimeContext().getState(sessions);
    try (Stream<String> keys =
        this.<String>getKeyedStateBackend()
            .getKeys(SessionOperator.STATE, VoidNamespace.INSTANCE)) {
      for (String recording : keys.toList()) {
        setCurrentKey(recording);
        timers.registerProcessingTimeTimer(VoidNamespace.INSTANCE, timers.currentProcessingTime());
      }
    }
  }

  @Override
  public void onProcessingTime(InternalTimer<String, VoidNamespace> timer) throws IOException {
    ValueState<SavedSession> saved = getRuntimeContext().getState(sessions);
    String recording = timer.getKey();
    try {
      Optional.ofNullable(saved.value())
          .flatMap(session -> convert(recording, session))
          .map(bytes -> new Incoming(recording, Topic.WATCH, "", 0, 0, 0, bytes))
          .ifPresent(record -> output.collect(new StreamRecord<>(record)));
    } catch (RuntimeException e) {
      // The windows find their state gone, say so, and begin again.
      LOG.error("gave up the windows' state of recording {}", recording, e);
    }
    saved.clear();
  }

  private Optional<byte[]> convert(String recording, SavedSession saved) {
    WindowsSession session =
        new WindowsSession(
            recording,
            settings,
            List.of(
                new Analysis.Named<>("intensities", IntensityAnalysis::new),
                new Analysis.Named<>("watch", SavedWatch::new),
                new Analysis.Named<>("connection", take -> state -> state.fill(new long[1]))));
    saved.restore(
        state -> {
          var unusedTimer = state.integer(0L);
          session.transfer(state);
        });
    WindowsTake take = session.take;
    if (take == null) {
      return Optional.empty();
    }
    StateWriter state = new StateWriter();
    StateWriter alerts = new StateWriter();
    take.results.alerts.moveTo(alerts);
    take.analyses.with(
        "watch",
        old -> {
          ((SavedWatch) old).watch.giveUpInput().transfer(alerts);
          old.transfer(alerts);
        });
    List.of("watch", "connection").forEach(take.analyses::remove);
    state.fill(new long[] {take.take.offset()});
    state.section(alerts);
    StateWriter rest = new StateWriter();
    session.transfer(rest);
    state.section(rest);
    return Optional.of(state.toBytes());
  }

  @Override
  public void processElement(StreamRecord<Incoming> none) {}

  @Override
  public void onEventTime(InternalTimer<String, VoidNamespace> timer) {}
}
