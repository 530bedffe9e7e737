package io.neurodrip.jobs.watch;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.alerts.InputWatch;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import org.apiguardian.api.API;

/** Reports gaps, dead leads, faulty channels and stopped stimuli, from the take's first second. */
@API(status = API.Status.INTERNAL)
public final class InputAnalysis implements Analysis {

  private final SampleTake take;
  private final InputWatch watch;

  public InputAnalysis(SampleTake take) {
    this.take = take;
    watch =
        new InputWatch(
            take.settings.windows().drivers(),
            take.intake.marked,
            take.intake.muscles.labels,
            take.results.alerts);
  }

  @Override
  public void begin() {
    watch.skipTo(take.progress().judged());
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    watch.add(stimulus);
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    watch.judgeLeads(take.intake.faults.log, progress.judged());
    return WallTime.NEVER;
  }

  @Override
  public void conclude() {
    watch.judgeStimuli(take.intake.stimuli);
  }

  @Override
  public void describe(ObjectNode state) {
    take.controls.describe(state);
  }

  @Override
  public void transfer(StateTransfer state) {
    watch.transfer(state);
  }
}
