package io.neurodrip.jobs.internal.trends;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Vitals;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.samples.SampleTake;

/** Publishes previews and trends. The trends go to the windows too, which raise their alerts. */
public final class TrendAnalysis implements Analysis {
  private final Vitals vitals;

  public TrendAnalysis(SampleTake take) {
    vitals =
        new Vitals(
            take.layout,
            take.settings.detector().channels(),
            take.recording,
            preview -> take.results.publish(Topic.PREVIEWS, Pictures.of(preview, take.appended())),
            trend -> {
              take.results.publish(Topic.TRENDS, Pictures.of(trend));
              take.windows().trends.add(trend);
            });
  }

  @Override
  public void block(Block block) {
    vitals.push(block);
  }

  @Override
  public void transfer(StateTransfer state) {
    vitals.transfer(state);
  }
}
