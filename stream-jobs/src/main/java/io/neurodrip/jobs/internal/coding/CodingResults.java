package io.neurodrip.jobs.internal.coding;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.connectors.wire.internal.CodingRecords;
import io.neurodrip.connectors.wire.internal.Meter;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.detection.internal.Coder;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.jobs.internal.samples.SampleTake;
import io.neurodrip.jobs.internal.sessions.WallTime;

/** Publishes what the coder finds, and passes it on to the windows. */
final class CodingResults implements Findings {
  /** The windows are told of the dictionary in force this often. */
  private static final double ERA_SECONDS = 5;

  final Meter meter = new Meter();
  private final SampleTake take;
  private Era era = Era.NONE;
  private double eraSent = Double.NEGATIVE_INFINITY;

  CodingResults(SampleTake take) {
    this.take = take;
  }

  void resume(Coder coder) {
    era = coder.era();
  }

  /** A dictionary takes over at its sample. */
  void takeover(Coder coder) {
    resume(coder);
    take.windows().eras.add(era);
    String id = coder.legend.dictionary();
    take.results.publish(
        Topic.DICTIONARIES, CodingRecords.takeover(era, coder.from, coder.plan, coder.archive));
    take.results.publish(
        Topic.STATUS, new Status.Coding(id, coder.from, Kernels.best().description()).toJson());
  }

  @Override
  public void activation(Activation activation) {
    meter.activations++;
    take.results.publish(Topic.ACTIVATIONS, Results.of(activation, era.legend().dictionary()));
    take.windows().activations.add(activation);
  }

  @Override
  public boolean wantsProvisional() {
    return take.settings.provisional();
  }

  @Override
  public void provisional(Activation activation) {
    take.results.publish(Topic.PROVISIONAL, Results.of(activation, era.legend().dictionary()));
  }

  @Override
  public void mask(Mask mask) {
    if (mask.coversAllChannels() && !mask.reason().equals(MaskReason.GAP.label())) {
      meter.masked += mask.duration();
      take.subtask.metrics().add("maskedMillis", Math.round(1000 * mask.duration()));
    }
    take.results.publish(Topic.MASKS, Results.of(mask));
    take.windows().masks.add(mask);
  }

  @Override
  public void notice(String message) {
    take.results.notice(Topic.STATUS.label(), message);
  }

  void solved(Block block, long nanos) {
    meter.solved(block.samples() / take.layout.sfreq(), nanos);
    take.subtask.metrics().add("solverNanos", nanos);
  }

  /** Everything before a time has been found. */
  void advance(double coded, boolean last, WallTime time) {
    take.windows().coded = coded;
    if (coded >= eraSent + ERA_SECONDS && !era.equals(Era.NONE)) {
      eraSent = coded;
      take.windows().currentEra = era;
    }
    meter
        .record(take.appended(), last, time.now())
        .ifPresent(record -> take.results.publishOnce(Topic.METERS, record));
  }
}
