package io.neurodrip.jobs.internal.epochs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.internal.PendingStimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.control.ModelVersions;
import io.neurodrip.jobs.internal.control.PublishedModel;
import io.neurodrip.jobs.internal.samples.SampleTake;
import io.neurodrip.jobs.internal.sessions.WallTime;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides each of a take's stimuli as soon as its trial is complete, by the decoder that was in
 * force when that began.
 */
public final class DecisionAnalysis implements Analysis {
  private final SampleTake take;
  private final PendingStimuli pending = new PendingStimuli();

  /** By the sample at which each takes over. The older ones still have trials to finish. */
  private final List<Decoding> decodings = new ArrayList<>();

  private long seenPublication = -1;
  private long next;

  public DecisionAnalysis(SampleTake take) {
    this.take = take;
  }

  @Override
  public void begin() {
    next = take.nextSample();
    if (take.subtask.settings().decoder().length > 0) {
      install(take.subtask.settings().decoder(), 0);
    }
    installPublished(true);
  }

  /** A decoder takes over at a sample, or at once if that has passed. */
  private void install(byte[] archive, long sample) {
    Status outcome;
    try {
      Decoding decoding =
          new Decoding(archive, Math.max(sample, next), take.recording, take.layout);
      decodings.removeIf(other -> other.from >= decoding.from);
      decodings.add(decoding);
      outcome =
          new Status.Notice(
              "deciding with decoder "
                  + decoding.id
                  + (decoding.from > 0 ? " from sample " + decoding.from : ""));
    } catch (BadInputException e) {
      outcome =
          new Status.Refused(
              DecoderFile.decode(archive, "the decoder").id(), String.valueOf(e.getMessage()));
    }
    take.results.publish(Topic.STATUS, "decoders", outcome.toJson());
  }

  private void installPublished(boolean isFirst) {
    ModelVersions published = take.subtask.control().decoders;
    for (PublishedModel one :
        isFirst
            ? published.standing(take.recording, seenPublication, take.appended())
            : published.due(take.recording, seenPublication, take.appended())) {
      seenPublication = one.offset();
      install(one.publication().archive(), one.publication().sampleAt(take.layout.sfreq()));
    }
  }

  @Override
  public void block(Block block) {
    installPublished(next == 0);
    next = block.end();
    for (Decoding decoding : decodings) {
      if (block.end() > decoding.from) {
        decoding.cutter.push(block.slice(Math.max(block.first(), decoding.from), block.end()));
      }
    }
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    pending.add(stimulus);
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    while (pending.nextOnset() < progress.received()
        && settles(pending.next(), progress.isFinal())) {
      pending.remove();
    }
    pending.forget(progress.complete(), this::forgetBefore);
    return WallTime.NEVER;
  }

  /**
   * Decides a stimulus, or passes over one that no decoder covers; returns false if it must wait.
   */
  private boolean settles(Stimulus stimulus, boolean ended) {
    Decoding decoding =
        decodings.stream()
            .filter(
                one ->
                    one.from == 0
                        || one.cutter.startOf(stimulus.onset()) * take.layout.sfreq()
                            >= (double) one.from)
            .reduce((older, newer) -> newer)
            .orElse(null);
    if (decoding == null) {
      // A decoder that comes later may still be in time for a stimulus that was sent ahead.
      return ended || stimulus.onset() * take.layout.sfreq() < (double) next;
    }
    if (!ended && !decoding.cutter.isComplete(stimulus.onset())) {
      return false;
    }
    take.results.publish(
        Topic.DECISIONS,
        EpochRecords.of(
            decoding.decoder.decide(stimulus, decoding.cutter.cut(stimulus.onset())), decoding.id));
    return true;
  }

  /** No stimulus before this onset will be decided. */
  private void forgetBefore(double onset) {
    while (decodings.size() > 1
        && decodings.get(1).cutter.startOf(onset) * take.layout.sfreq()
            >= (double) decodings.get(1).from) {
      decodings.remove(0);
    }
    decodings.forEach(decoding -> decoding.cutter.forgetBefore(onset));
  }

  @Override
  public void transfer(StateTransfer state) {
    pending.transfer(state);
    seenPublication = state.integer(seenPublication);
    next = state.integer(next);
    int count = state.integer(decodings.size());
    for (int i = 0; i < count; i++) {
      boolean restores = i == decodings.size();
      byte[] archive = state.bytes(restores ? new byte[0] : decodings.get(i).archive);
      long from = state.integer(restores ? 0 : decodings.get(i).from);
      if (restores) {
        decodings.add(new Decoding(archive, from, take.recording, take.layout));
      }
      decodings.get(i).cutter.transfer(state);
    }
  }
}
