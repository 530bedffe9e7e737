package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.BlockOrder;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.SampleClock;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Orders and codes the blocks of one take, and words what is found. */
final class CodingTake {
  /** A block further ahead than this is a mistake, and would make all real ones look old. */
  private static final double MAX_GAP_SECONDS = 86_400;

  final SampleMessage.Start start;
  private final String recording;
  private final Take take;
  private final byte[] archive;
  private final DetectorSettings settings;
  private final Outbox outbox;
  private final Dictionary dictionary;
  private final String dictionaryId;
  private final Numbering numbering;
  private final BlockOrder order;
  private final Detector detector;
  private final List<Activation> activations = new ArrayList<>();
  private final List<Mask> masks = new ArrayList<>();
  private final List<SampleClock.Anchor> anchors = new ArrayList<>();

  CodingTake(
      String recording,
      long offset,
      SampleMessage.Start start,
      byte[] archive,
      DetectorSettings settings,
      Outbox outbox) {
    this.recording = recording;
    this.start = start;
    this.archive = archive;
    this.settings = settings;
    this.outbox = outbox;
    take = new Take(offset, start.take(), start.stimulusProgress());
    dictionary = DictionaryFile.decode(archive, "the dictionary");
    dictionaryId = dictionary.id();
    numbering = new Numbering(recording, take);
    order = new BlockOrder(start.layout().sfreq());
    detector =
        new Detector(
            new DetectorPlan(recording, start.layout(), dictionary, settings, Codebooks::of),
            new Reports());
  }

  void announce() {
    report(new Status.Coding(dictionaryId, Kernels.best().description()));
    handOver(false);
  }

  void offer(Block block) {
    Layout layout = start.layout();
    if (block.samples() == 0) {
      return;
    }
    if (block.channels() != layout.channels().size()) {
      throw new BadInputException(
          "a block of "
              + recording
              + " must have one row per sample, of "
              + layout.channels().size()
              + " values each, not "
              + block.channels());
    }
    if (order.next() > 0
        && (double) (block.first() - order.next()) > MAX_GAP_SECONDS * layout.sfreq()) {
      throw new BadInputException(
          "first is "
              + block.first()
              + ", more than a day after sample "
              + order.next()
              + ", which is due");
    }
    order.offer(block, this::code);
    handOver(false);
  }

  private void code(Block block) {
    if (!Double.isNaN(block.time())) {
      anchors.add(
          new SampleClock.Anchor((double) block.first() / start.layout().sfreq(), block.time()));
    }
    detector.push(block);
  }

  void finish() {
    order.finish(this::code);
    detector.finish();
    handOver(true);
  }

  void fail(String reason) {
    report(new Status.Failed(reason));
    handOver(true);
  }

  private void handOver(boolean ended) {
    outbox.handovers.add(
        new Handover(
            recording,
            take,
            dictionaryId,
            dictionary.atoms().count(),
            List.copyOf(activations),
            List.copyOf(masks),
            List.copyOf(anchors),
            detector.progress(),
            ended));
    activations.clear();
    masks.clear();
    anchors.clear();
  }

  private void report(Status status) {
    outbox.results.add(numbering.next(Topic.STATUS, status.toJson()));
  }

  /** Saves a take, or restores one if given none. */
  static CodingTake transfer(
      StateTransfer state, @Nullable CodingTake saved, String recording, Outbox outbox) {
    long offset = state.integer(saved == null ? 0 : saved.take.offset());
    byte[] start = state.bytes(saved == null ? new byte[0] : saved.start.encode());
    byte[] archive = state.bytes(saved == null ? new byte[0] : saved.archive);
    DetectorSettings settings =
        (saved == null ? DetectorSettings.DEFAULTS : saved.settings).transfer(state);
    CodingTake take =
        saved != null
            ? saved
            : new CodingTake(
                recording,
                offset,
                (SampleMessage.Start) SampleMessage.decode(start),
                archive,
                settings,
                outbox);
    take.numbering.transfer(state);
    take.order.transfer(state);
    take.detector.transfer(state);
    return take;
  }

  private final class Reports implements Findings {
    @Override
    public void activation(Activation activation) {
      activations.add(activation);
      outbox.results.add(numbering.next(Topic.ACTIVATIONS, Results.of(activation, dictionaryId)));
    }

    @Override
    public void mask(Mask mask) {
      masks.add(mask);
      outbox.results.add(numbering.next(Topic.MASKS, Results.of(mask)));
    }

    @Override
    public void notice(String message) {
      report(new Status.Notice(message));
    }
  }
}
