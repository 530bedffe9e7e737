package io.neurodrip.jobs.responses;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.ResponseRecords;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.ResponseMonitor;
import io.neurodrip.core.responses.Trial;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import org.apiguardian.api.API;

/** Publishes each stimulus's trial and each label's alerts. The windows fit the trials. */
@API(status = API.Status.INTERNAL)
public final class ResponseAnalysis implements Analysis, ResponseMonitor.Results {
  private final SampleTake take;
  private final ResponseMonitor monitor;

  public ResponseAnalysis(SampleTake take) {
    this.take = take;
    JobSettings settings = take.settings;
    monitor =
        new ResponseMonitor(
            take.intake,
            settings.detector().mains(),
            settings.averages(),
            settings.protocol(),
            settings.windows().drivers(),
            take.results.alerts,
            this);
  }

  @Override
  public void begin() {
    take.results.alerts.clear(
        ResponseMonitor::reports, take.received(), Observation.NEW_BASELINE.say());
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    monitor.add(stimulus);
  }

  @Override
  public void newBaseline(String label, double onset) {
    monitor.retake(label, onset);
  }

  @Override
  public void movePeak(Instruction.MovePeak move) {
    try {
      monitor.movePeak(move.label(), move.site(), move.latency());
    } catch (BadInputException e) {
      take.results.publishOnce(
          Topic.STATUS, new Status.Notice(String.valueOf(e.getMessage())).toJson());
    }
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    if (progress.isFinal()) {
      monitor.finish(progress.received());
    } else {
      monitor.advance(take.completeForTrials());
    }
    return WallTime.NEVER;
  }

  @Override
  public void trial(Trial trial) {
    take.results.publish(Topic.RESPONSES, ResponseRecords.of(trial));
    take.findings().trials.add(trial);
  }

  @Override
  public void report() {
    take.analyses.publishState();
  }

  @Override
  public void notice(String message) {
    take.results.notice("responding", message);
  }

  @Override
  public void describe(ObjectNode state) {
    state.setAll(ResponseRecords.of(monitor.states(), take.intake.tape.channels));
  }

  @Override
  public void transfer(StateTransfer state) {
    if (state.version() >= 3) {
      monitor.transfer(state);
    }
  }
}
