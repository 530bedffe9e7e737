package io.neurodrip.jobs.internal.responses;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.internal.ResponseRecords;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.epochs.internal.PendingStimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.internal.ResponseMonitor;
import io.neurodrip.core.responses.internal.Trial;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.samples.SampleTake;
import io.neurodrip.jobs.internal.sessions.WallTime;
import java.util.Set;

/** Publishes each stimulus's trial and each label's alerts. The windows fit the trials. */
public final class ResponseAnalysis implements Analysis, ResponseMonitor.Results {
  private final SampleTake take;
  private final ResponseMonitor monitor;

  public ResponseAnalysis(SampleTake take) {
    this.take = take;
    JobSettings settings = take.settings;
    monitor =
        new ResponseMonitor(
            take.layout,
            settings.detector(),
            settings.averages(),
            settings.windows().drivers(),
            take.results.alerts,
            this);
    monitor.leaveOut(take.marked);
  }

  @Override
  public void begin() {
    take.results.alerts.clear(
        Set.of(AlertKind.RESPONSE_LOST, AlertKind.LATENCY_SHIFT),
        take.received(),
        "a new baseline is being taken");
  }

  @Override
  public void block(Block block) {
    monitor.push(block);
    monitor.advance(take.received() - monitor.patience());
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    if (stimulus.onset() + take.settings.averages().epoch().to() + PendingStimuli.LATE_SECONDS
        >= take.progress().complete()) {
      monitor.add(stimulus);
    }
  }

  @Override
  public void newBaseline(double onset) {
    monitor.retake(onset);
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    if (progress.isFinal()) {
      monitor.finish(progress.received());
    } else {
      monitor.advance(progress.complete());
    }
    return WallTime.NEVER;
  }

  @Override
  public void trial(Trial trial) {
    take.results.publish(Topic.RESPONSES, ResponseRecords.of(trial));
    take.windows().trials.add(trial);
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
    state.setAll(ResponseRecords.of(monitor.states(), monitor.channels()));
  }

  @Override
  public void transfer(StateTransfer state) {
    if (state.version() >= 3) {
      monitor.transfer(state);
    }
  }
}
