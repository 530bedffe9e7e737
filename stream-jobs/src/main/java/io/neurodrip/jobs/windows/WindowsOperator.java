package io.neurodrip.jobs.windows;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.sessions.SavedSession;
import io.neurodrip.jobs.sessions.SessionOperator;
import java.util.List;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Takes what the coding operator finds. It is a task of its own, so a long fit holds up no coding.
 */
@API(status = API.Status.INTERNAL)
public final class WindowsOperator extends SessionOperator<WindowsSession>
    implements OneInputStreamOperator<WindowInput, Outgoing> {
  private final JobSettings settings;
  private final List<Analysis.Named<WindowsTake>> analyses;

  public WindowsOperator(
      JobSettings settings,
      List<Analysis.Named<WindowsTake>> analyses,
      TypeSerializer<SavedSession> serializer,
      @Nullable KafkaAccess kafka) {
    super(serializer, kafka);
    this.settings = settings;
    this.analyses = List.copyOf(analyses);
  }

  @Override
  protected WindowsSession newSession(String recording) {
    return new WindowsSession(recording, settings, analyses);
  }

  @Override
  public void processElement(StreamRecord<WindowInput> input) {
    step(input.getValue().recording, (session, time) -> session.accept(input.getValue(), time));
  }
}
