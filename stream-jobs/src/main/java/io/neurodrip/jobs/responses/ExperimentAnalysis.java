package io.neurodrip.jobs.responses;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.AnswerRecords;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.experiment.ExperimentMonitor;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.List;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Scores each trial for the experimenter's questions, and tells the answers over the whole
 * recording. The windows add up the scores of their own time.
 */
@API(status = API.Status.INTERNAL)
public final class ExperimentAnalysis implements Analysis {
  private final SampleTake take;
  private final ExperimentMonitor monitor;

  /** The answers as they were last told; null if a trial has come since. */
  private @Nullable ObjectNode told;

  public ExperimentAnalysis(SampleTake take) {
    this.take = take;
    monitor =
        new ExperimentMonitor(
            take.intake,
            take.settings.design(),
            take.settings.averages().epoch(),
            take.results.alerts,
            score -> {
              take.findings().scores.add(score);
              told = null;
            });
  }

  @Override
  public void begin() {
    take.results.alerts.clear(
        Subject::isOfARhythm, take.received(), Observation.NEW_BASELINE.say());
    if (!monitor.fits()) {
      take.results.notice(
          "experiment",
          "there are too many channels for rhythms, contrasts and covariates; choose fewer --channels");
    }
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    List<String> drivers = take.settings.windows().drivers();
    if (drivers.isEmpty() || drivers.contains(stimulus.label())) {
      monitor.add(stimulus);
    }
  }

  @Override
  public void newBaseline(String label, double onset) {
    monitor.retake(label, onset);
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    if (progress.isFinal()) {
      monitor.finish(progress.received());
      told = null;
    } else {
      monitor.advance();
    }
    return WallTime.NEVER;
  }

  @Override
  public void describe(ObjectNode state) {
    // Nobody looks at a file's answers before its end.
    if (!take.settings.alerts().live() && !take.progress().isFinal()) {
      return;
    }
    told =
        told != null
            ? told
            : AnswerRecords.of(
                monitor.asked(), monitor.answers(), monitor::picture, take.intake.tape.channels);
    if (told.valueStream().anyMatch(list -> !list.isEmpty())) {
      state.set("experiment", told);
    }
  }

  @Override
  public void transfer(StateTransfer state) {
    monitor.transfer(state);
  }
}
