package io.neurodrip.jobs.watch;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.AlertRecords;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Watch;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/** Reports what follows from the coder's findings: changes of the atoms, and too many masks. */
@API(status = API.Status.INTERNAL)
public final class WatchAnalysis implements Analysis {
  private static final double STATE_SECONDS = 5;
  private static final long POLL_MILLIS = 100;

  private final SampleTake take;
  private final Watch watch;
  private double told = -STATE_SECONDS;

  public WatchAnalysis(SampleTake take) {
    this.take = take;
    watch =
        new Watch(
            take.settings.windows().support(),
            take.settings.windows().drivers(),
            take.intake.muscles.labels,
            take.results.alerts);
    var unusedInput = watch.giveUpInput();
  }

  @Override
  public void begin() {
    double coded = take.findings().coded;
    watch.skipTo(coded);
    // A new era clears the alerts of the baseline that was lost.
    if (!take.era.equals(Era.NONE)) {
      watch.add(take.era.startingAt(coded));
    }
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    watch.add(stimulus);
  }

  @Override
  public void newBaseline(String label, double onset) {
    watch.retake(label, onset);
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    WindowInput found = take.findings();
    found.eras.forEach(watch::add);
    found.activations.forEach(watch::add);
    found.masks.forEach(watch::add);
    boolean isOver = progress.isFinal() && !take.analyses.isRunning("coding");
    if (isOver) {
      watch.finish(found.coded);
    } else {
      watch.advance(progress.coded(found.coded, take.settings.windows().support()));
    }
    if (isOver || watch.wanted() >= told + STATE_SECONDS) {
      publishState(isOver);
    }
    return progress.isFinal() && !isOver ? time.now() + POLL_MILLIS : WallTime.NEVER;
  }

  /** Readers of the topic {@code watch} know these records as its branch {@code windows}. */
  private void publishState(boolean ended) {
    told = watch.wanted();
    ObjectNode state = AlertRecords.standing("windows", List.of(), ended);
    state.setAll(AlertRecords.of(watch.state()));
    state.put("masked", watch.masked());
    Arrays.stream(AlertKind.values())
        .filter(kind -> !take.results.alerts.switches.newestRules().isOn(kind))
        .map(AlertKind::toString)
        .forEach(state.putArray("rules_off")::add);
    take.results.publishOnce(Topic.WATCH, state);
  }

  @Override
  public void transfer(StateTransfer state) {
    watch.transfer(state);
  }
}
