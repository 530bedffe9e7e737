package io.neurodrip.jobs.internal.epochs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.epochs.Averager;
import io.neurodrip.core.epochs.internal.StimulusSets;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.samples.SampleTake;
import io.neurodrip.jobs.internal.sessions.WallTime;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Keeps each label's running average, and raises its alerts. */
public final class AverageAnalysis implements Analysis {
  private final SampleTake take;
  private final AlertBoard board;
  private final PendingStimuli pending = new PendingStimuli();
  private @Nullable Averager averager;
  private String trouble = "";
  private double newBaseline = Double.POSITIVE_INFINITY;

  public AverageAnalysis(SampleTake take) {
    this.take = take;
    board = take.results.alerts;
    try {
      averager =
          take.settings.averages().isOff()
              ? null
              : new Averager(
                  take.recording,
                  take.layout,
                  take.settings.averages(),
                  board,
                  average -> take.results.publish(Topic.AVERAGES, EpochRecords.of(average)),
                  text -> take.results.notice("averaging", text));
    } catch (BadInputException e) {
      trouble = String.valueOf(e.getMessage());
    }
  }

  @Override
  public void begin() {
    if (!trouble.isEmpty() && take.settings.averages().isChosen()) {
      take.results.notice("averaging", "there are no averages: " + trouble);
    }
    Optional.ofNullable(averager).ifPresent(fresh -> fresh.retake(take.received()));
  }

  @Override
  public void block(Block block) {
    if (averager != null) {
      averager.push(block);
      average(averager, take.received() - averager.patience());
    }
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    List<String> drivers = take.settings.windows().drivers();
    if (averager != null && (drivers.isEmpty() || drivers.contains(stimulus.label()))) {
      pending.add(stimulus);
    }
  }

  @Override
  public void newBaseline(double onset) {
    newBaseline = onset;
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    if (averager == null) {
      board.advance(Math.min(progress.complete(), progress.received()));
    } else {
      average(averager, progress.complete() - averager.reach());
      pending.forget(progress.complete() - averager.reach(), averager::forgetBefore);
      if (progress.isFinal()) {
        averager.finish();
      }
    }
    return WallTime.NEVER;
  }

  /** The board's time is the averages', so that their alerts meet each label's as it then stood. */
  private void average(Averager into, double until) {
    while (true) {
      double onset = pending.nextOnset();
      board.advance(Math.min(Math.min(onset, newBaseline), Math.min(until, take.received())));
      if (newBaseline <= Math.min(onset, until) && Double.isFinite(newBaseline)) {
        into.retake(newBaseline);
        newBaseline = Double.POSITIVE_INFINITY;
      }
      if (onset > Math.min(until, take.received())) {
        return;
      }
      board.advance(onset);
      into.add(
          pending.next(),
          StimulusSets.between(
                  take.stimuli,
                  onset - Math.max(0, into.lead()) - 1,
                  onset + Math.max(0, into.reach()))
              .stream()
              .mapToDouble(Stimulus::onset)
              .toArray());
      pending.remove();
    }
  }

  @Override
  public void transfer(StateTransfer state) {
    Optional.ofNullable(averager).ifPresent(some -> some.transfer(state));
    pending.transfer(state);
    newBaseline = state.version() >= 3 ? state.real(newBaseline) : newBaseline;
  }
}
