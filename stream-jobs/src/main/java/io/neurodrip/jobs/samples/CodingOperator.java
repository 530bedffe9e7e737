package io.neurodrip.jobs.samples;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.control.ControlLog;
import io.neurodrip.jobs.sessions.JobMetrics;
import io.neurodrip.jobs.sessions.Outbox;
import io.neurodrip.jobs.sessions.Quota;
import io.neurodrip.jobs.sessions.SavedSession;
import io.neurodrip.jobs.sessions.SessionOperator;
import io.neurodrip.jobs.stimuli.StimulusRouter;
import java.util.List;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.runtime.state.StateSnapshotContext;
import org.apache.flink.streaming.api.operators.BoundedMultiInput;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.util.OutputTag;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Takes each recording's records on its first input, and the whole control topic on its second. */
@API(status = API.Status.INTERNAL)
public final class CodingOperator extends SessionOperator<SampleSession>
    implements TwoInputStreamOperator<Incoming, Incoming, Outgoing>, BoundedMultiInput {
  public static final OutputTag<WindowInput> WINDOWS =
      new OutputTag<>("windows", TypeInformation.of(WindowInput.class));

  /**
   * The windows can wait this many times as long as results. Joined inputs give the same results,
   * as larger blocks do.
   */
  private static final int WINDOW_PATIENCE = 12;

  private final JobSettings settings;
  private final List<Analysis.Named<SampleTake>> analyses;
  private final int maxRecordings;

  @SuppressWarnings("NullAway.Init") // Flink calls open first.
  private transient Subtask subtask;

  @SuppressWarnings("NullAway.Init")
  private transient Outbox<WindowInput> windows;

  public CodingOperator(
      JobSettings settings,
      List<Analysis.Named<SampleTake>> analyses,
      int maxRecordings,
      TypeSerializer<SavedSession> serializer,
      @Nullable KafkaAccess kafka) {
    super(serializer, kafka);
    this.settings = settings;
    this.analyses = List.copyOf(analyses);
    this.maxRecordings = maxRecordings;
  }

  @Override
  protected void prepare(JobMetrics metrics) throws Exception {
    ControlLog control = new ControlLog(getOperatorStateBackend());
    if (kafka != null) {
      control.recallStanding(kafka, settings);
      control.prefetch(kafka);
    }
    long bytes = StimulusRouter.MAX_WAITING_BYTES;
    subtask =
        new Subtask(
            settings,
            analyses,
            control,
            metrics,
            checkpoints,
            new Quota(maxRecordings),
            new Quota(bytes),
            new Quota(bytes));
    windows =
        new Outbox<>(
            getProcessingTimeService(),
            input -> output.collect(WINDOWS, new StreamRecord<>(input)));
    metrics.gauge("recordings", subtask.recordings()::total);
  }

  @Override
  protected SampleSession newSession(String recording) {
    return new SampleSession(recording, subtask);
  }

  @Override
  public void processElement1(StreamRecord<Incoming> record) {
    step(record.getValue().recording(), (session, time) -> session.accept(record.getValue(), time));
  }

  @Override
  public void processElement2(StreamRecord<Incoming> record) throws Exception {
    subtask
        .control()
        .accept(record.getValue(), checkpoints.toJson(wallTime()))
        .filter(answer -> getRuntimeContext().getTaskInfo().getIndexOfThisSubtask() == 0)
        .ifPresent(this::send);
  }

  /** No timer fires after a bounded input has ended, so every recording is finished now. */
  @Override
  public void endInput(int input) {
    for (String recording : input == 1 ? recordings() : List.<String>of()) {
      setCurrentKey(recording);
      step(recording, SampleSession::drain);
    }
  }

  @Override
  protected void send(SampleSession session) {
    super.send(session);
    for (WindowInput input : session.windowInputs) {
      windows.add(
          input,
          WINDOW_PATIENCE * pacing(),
          earlier -> earlier.recording.equals(input.recording),
          WindowInput::absorbs);
    }
    session.windowInputs.clear();
  }

  @Override
  public void prepareSnapshotPreBarrier(long checkpoint) {
    super.prepareSnapshotPreBarrier(checkpoint);
    windows.flush();
  }

  @Override
  public void finish() {
    super.finish();
    windows.flush();
  }

  @Override
  public void snapshotState(StateSnapshotContext context) throws Exception {
    super.snapshotState(context);
    subtask.control().dictionaries.save();
    subtask.control().decoders.save();
  }
}
