package io.neurodrip.jobs.coding;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.CodingRecords;
import io.neurodrip.connectors.wire.Meter;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.detection.Coder;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.List;
import java.util.function.Supplier;

/** Publishes what the coder finds, and keeps it for the watch of the atoms and for the windows. */
final class CodingResults implements Findings {
  /** The windows are told of the dictionary in force this often. */
  private static final double ERA_SECONDS = 5;

  final Meter meter = new Meter();
  private final SampleTake take;
  private final Supplier<Coder> inForce;

  private double eraSent = Double.NEGATIVE_INFINITY;

  CodingResults(SampleTake take, Supplier<Coder> inForce) {
    this.take = take;
    this.inForce = inForce;
  }

  /** The coder that is in force takes over at its sample. */
  void takeover() {
    Coder coder = inForce.get();
    beginEra(coder, coder.from, coder.archive);
    take.results.publish(
        Topic.STATUS,
        new Status.Coding(coder.legend.dictionary(), coder.from, Kernels.best().description())
            .toJson());
  }

  @Override
  public boolean wantsGrowth() {
    return true;
  }

  @Override
  public void grown(Dictionary grown, List<Double> onsets) {
    Coder coder = inForce.get();
    long sample = Math.round(onsets.get(onsets.size() - 1) * take.layout.sfreq());
    beginEra(coder, sample, DictionaryFile.encode(grown.withNames(coder.era().legend().names())));
  }

  private void beginEra(Coder coder, long sample, byte[] archive) {
    take.era = coder.era();
    take.findings().eras.add(take.era);
    take.results.publish(
        Topic.DICTIONARIES, CodingRecords.takeover(take.era, sample, coder, archive));
  }

  @Override
  public void activation(Activation activation) {
    meter.activations++;
    take.results.publish(Topic.ACTIVATIONS, Results.of(activation, take.era.legend().dictionary()));
    take.findings().activations.add(activation);
  }

  @Override
  public boolean wantsProvisional() {
    return take.settings.provisional();
  }

  @Override
  public void provisional(Activation activation) {
    take.results.publish(Topic.PROVISIONAL, Results.of(activation, take.era.legend().dictionary()));
  }

  @Override
  public void mask(Mask mask) {
    if (mask.coversAllChannels() && !mask.reason().equals(MaskReason.GAP.label())) {
      meter.masked += mask.duration();
      take.subtask.metrics().add("maskedMillis", Math.round(1000 * mask.duration()));
    }
    take.results.publish(Topic.MASKS, Results.of(mask));
    take.findings().masks.add(mask);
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
    take.findings().coded = coded;
    if (coded >= eraSent + ERA_SECONDS && !take.era.equals(Era.NONE)) {
      eraSent = coded;
      take.findings().currentEra = take.era;
    }
    meter
        .record(take.appended(), last, time.now())
        .ifPresent(record -> take.results.publishOnce(Topic.METERS, record));
  }
}
