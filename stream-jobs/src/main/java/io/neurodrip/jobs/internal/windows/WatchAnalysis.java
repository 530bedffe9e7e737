package io.neurodrip.jobs.internal.windows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.AlertRecords;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Watch;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.analysis.WindowInput;
import io.neurodrip.jobs.internal.sessions.WallTime;
import java.util.Arrays;

/** Raises the alerts that follow from the recording alone: of atoms, trends, masks and stimuli. */
public final class WatchAnalysis implements Analysis {
  private static final double STATE_SECONDS = 5;

  private final WindowsTake take;
  private final AlertBoard board;
  private final Watch watch;
  private double told = -STATE_SECONDS;

  public WatchAnalysis(WindowsTake take) {
    this.take = take;
    board = take.results.alerts;
    watch = new Watch(take.settings.windows().support(), take.settings.windows().drivers(), board);
  }

  @Override
  public void begin() {
    watch.skipTo(take.coded);
    // A new era clears the alerts of the baseline that was lost.
    take.eraFromNow().ifPresent(watch::add);
  }

  @Override
  public void findings(WindowInput input) {
    if (board.isActive(ConnectionAnalysis.NO_SIGNAL)) {
      watch.expectGap(take.progress.received());
    }
    input.trials.forEach(
        trial -> trial.standing().tell(board, trial.judged(), trial.stimulus().label()));
    input.eras.forEach(watch::add);
    input.activations.forEach(watch::add);
    input.masks.forEach(watch::add);
    input.trends.forEach(watch::add);
    input.causes.forEach(cause -> watch.explain(cause.key(), cause.time()));
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    watch.add(stimulus);
  }

  @Override
  public void newBaseline(double onset) {
    watch.retake(onset);
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    if (progress.isFinal()) {
      watch.finish(take.coded);
    } else {
      watch.advance(progress.complete());
      if (watch.wanted() >= told + STATE_SECONDS) {
        take.analyses.publishState();
      }
    }
    return WallTime.NEVER;
  }

  @Override
  public void describe(ObjectNode state) {
    told = watch.wanted();
    state.setAll(AlertRecords.of(watch.state()));
    state.put("masked", watch.masked());
    Arrays.stream(AlertKind.values())
        .filter(kind -> !board.rules.isOn(kind))
        .map(AlertKind::toString)
        .forEach(state.putArray("rules_off")::add);
  }

  @Override
  public void transfer(StateTransfer state) {
    watch.transfer(state);
  }
}
