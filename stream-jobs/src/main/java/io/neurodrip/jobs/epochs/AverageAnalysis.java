package io.neurodrip.jobs.epochs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.epochs.AverageQueue;
import io.neurodrip.core.epochs.Averager;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** Keeps each label's running average, and raises its alerts. */
@API(status = API.Status.INTERNAL)
public final class AverageAnalysis implements Analysis {
  private final SampleTake take;
  private Optional<AverageQueue> averages = Optional.empty();
  private String trouble = "";

  public AverageAnalysis(SampleTake take) {
    this.take = take;
    try {
      if (!take.settings.averages().isOff()) {
        Averager averager =
            new Averager(
                take.recording,
                take.layout,
                take.settings.averages(),
                take.results.alerts,
                average -> take.results.publish(Topic.AVERAGES, EpochRecords.of(average)),
                text -> take.results.notice("averaging", text));
        averages =
            Optional.of(new AverageQueue(averager, take.settings.averages().blank(), take.intake));
      }
    } catch (BadInputException e) {
      trouble = String.valueOf(e.getMessage());
    }
  }

  @Override
  public void begin() {
    if (!trouble.isEmpty() && take.settings.averages().isChosen()) {
      take.results.notice("averaging", "there are no averages: " + trouble);
    }
    // Under way, this clears the alerts of the baseline that was lost.
    newBaseline(Retakes.ALL, take.received() > 0 ? take.received() : Double.POSITIVE_INFINITY);
  }

  @Override
  public void block(Block block) {
    averages.ifPresent(queue -> queue.push(block));
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    List<String> drivers = take.settings.windows().drivers();
    averages.ifPresent(
        queue -> queue.add(stimulus, drivers.isEmpty() || drivers.contains(stimulus.label())));
  }

  @Override
  public void newBaseline(String label, double onset) {
    averages.ifPresent(queue -> queue.retake(label, onset));
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    averages.ifPresent(queue -> queue.advance(take.completeForTrials(), progress.received()));
    return WallTime.NEVER;
  }

  @Override
  public void transfer(StateTransfer state) {
    averages.ifPresent(queue -> queue.transfer(state));
  }
}
