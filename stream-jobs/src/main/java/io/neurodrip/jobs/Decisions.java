package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.wire.EpochRecords;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;

/**
 * Decides each of a take's stimuli as soon as its trial is complete, by the decoder that was in
 * force when that began.
 */
final class Decisions {
  private final String recording;
  private final Layout layout;
  private final Numbering numbering;
  private final Outbox outbox;

  /** By the sample at which each takes over. The older ones still have trials to finish. */
  private final List<Decoding> decodings = new ArrayList<>();

  private long seenPublication = -1;
  private long next;

  Decisions(String recording, Layout layout, Numbering numbering, Outbox outbox) {
    this.recording = recording;
    this.layout = layout;
    this.numbering = numbering;
    this.outbox = outbox;
  }

  /** A decoder takes over at a sample, or at once if that has passed. */
  void install(byte[] archive, long sample) {
    Status outcome;
    try {
      Decoding decoding = new Decoding(archive, Math.max(sample, next), recording, layout);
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
    outbox.results.add(numbering.next(Topic.STATUS, "decoders", outcome.toJson()));
  }

  /** Installs the decoders that were published before a record was {@code sent}. */
  void heed(Published.Lookup published, long sent) {
    for (Published one :
        next == 0
            ? published.standing(seenPublication, sent)
            : published.due(seenPublication, sent)) {
      seenPublication = one.offset();
      install(one.publication().archive(), one.publication().sampleAt(layout.sfreq()));
    }
  }

  void push(Block block) {
    next = block.end();
    for (Decoding decoding : decodings) {
      if (block.end() > decoding.from) {
        decoding.cutter.push(block.slice(Math.max(block.first(), decoding.from), block.end()));
      }
    }
  }

  /**
   * Decides a stimulus, or passes over one that no decoder covers; returns false if it must wait.
   */
  boolean settles(Stimulus stimulus, boolean ended) {
    Decoding decoding =
        decodings.stream()
            .filter(
                one ->
                    one.from == 0
                        || one.cutter.startOf(stimulus.onset()) * layout.sfreq()
                            >= (double) one.from)
            .reduce((older, newer) -> newer)
            .orElse(null);
    if (decoding == null) {
      // A decoder that comes later may still be in time for a stimulus that was sent ahead.
      return ended || stimulus.onset() * layout.sfreq() < (double) next;
    }
    if (!ended && !decoding.cutter.isComplete(stimulus.onset())) {
      return false;
    }
    outbox.results.add(
        numbering.next(
            Topic.DECISIONS,
            EpochRecords.of(
                decoding.decoder.decide(stimulus, decoding.cutter.cut(stimulus.onset())),
                decoding.id)));
    return true;
  }

  /** No stimulus before this onset will be decided. */
  void forgetBefore(double onset) {
    while (decodings.size() > 1
        && decodings.get(1).cutter.startOf(onset) * layout.sfreq()
            >= (double) decodings.get(1).from) {
      decodings.remove(0);
    }
    decodings.forEach(decoding -> decoding.cutter.forgetBefore(onset));
  }

  void transfer(StateTransfer state) {
    seenPublication = state.integer(seenPublication);
    next = state.integer(next);
    int count = state.integer(decodings.size());
    for (int i = 0; i < count; i++) {
      boolean restores = i == decodings.size();
      byte[] archive = state.bytes(restores ? new byte[0] : decodings.get(i).archive);
      long from = state.integer(restores ? 0 : decodings.get(i).from);
      if (restores) {
        decodings.add(new Decoding(archive, from, recording, layout));
      }
      decodings.get(i).cutter.transfer(state);
    }
  }
}
