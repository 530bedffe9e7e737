package io.neurodrip.jobs.epochs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.ModelFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.control.ModelVersions;
import io.neurodrip.jobs.control.PublishedModel;
import io.neurodrip.jobs.samples.SampleTake;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A take's decoders and trainings, and the sample from which each is in force. */
final class Decodings {
  /** A continuous decoder has nothing to say of each moment of a longer gap. */
  private static final double LONG_GAP_SECONDS = 60;

  private final SampleTake take;

  /** By the sample at which each takes over. The older ones still have trials to finish. */
  private final List<Decoding> decodings = new ArrayList<>();

  private long seenPublication = -1;

  /** The sample after the last block. */
  long next;

  Decodings(SampleTake take) {
    this.take = take;
  }

  void begin() {
    next = take.nextSample();
    if (take.subtask.settings().decoder().length > 0) {
      install(take.subtask.settings().decoder(), 0);
    }
    installPublished(true);
  }

  /** Takes blocks in order. */
  void push(Block block) {
    installPublished(next == 0);
    if (take.time(block.first() - next) > LONG_GAP_SECONDS) {
      decodings.forEach(decoding -> decoding.skipWindowsTo(take.time(block.first())));
    }
    next = block.end();
    for (Decoding decoding : decodings) {
      if (block.end() > decoding.from) {
        decoding.cutter.push(block.slice(Math.max(block.first(), decoding.from), block.end()));
      }
    }
  }

  /** The one that was in force when the trial of an onset began, if any. */
  @Nullable Decoding covering(double onset) {
    return decodings.stream()
        .filter(one -> one.covers(onset))
        .reduce((older, newer) -> newer)
        .orElse(null);
  }

  /** A decoder takes over at a sample, or at once if that has passed. */
  private void install(byte[] archive, long sample) {
    Status outcome;
    try {
      Decoding decoding = new Decoding(take, Math.max(sample, next), archive);
      add(decoding);
      String since = decoding.from > 0 ? " from sample " + decoding.from : "";
      outcome = new Status.Notice("deciding with decoder " + decoding.id() + since);
    } catch (BadInputException e) {
      String id = ModelFile.decode(archive, "the decoder").scorer().id();
      outcome = new Status.Refused(id, String.valueOf(e.getMessage()));
    }
    take.results.publish(Topic.STATUS, "decoders", outcome.toJson());
  }

  private void add(Decoding decoding) {
    // One that has all its trials is let finish, however long that takes on the wall clock.
    collecting().ifPresent(old -> drop(old, "another decoder or training has taken its place"));
    decodings.removeIf(other -> other.from >= decoding.from);
    decodings.add(decoding);
  }

  private Optional<Decoding> collecting() {
    return trainings().stream()
        .filter(one -> Double.isInfinite(Objects.requireNonNull(one.training).cutoff()))
        .findFirst();
  }

  List<Decoding> trainings() {
    return decodings.stream().filter(one -> one.training != null).toList();
  }

  void drop(Decoding decoding, String reason) {
    Objects.requireNonNull(decoding.training).fail(reason);
    decodings.remove(decoding);
  }

  void train(Instruction instruction) {
    try {
      if (instruction instanceof Instruction.Train train) {
        add(new Decoding(take, next, train.order()));
      } else if (trainings().isEmpty()) {
        throw new BadInputException("no decoder is being trained on " + take.recording);
      } else {
        LiveTraining training =
            Objects.requireNonNull(trainings().get(trainings().size() - 1).training);
        TrialShape shape = training.trials.shape;
        training.endAt(take.time(next) - shape.start() - shape.length() / shape.sfreq());
      }
    } catch (BadInputException e) {
      take.results.publish(
          Topic.TRAINING, Json.object().put("state", "refused").put("message", e.getMessage()));
    }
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

  void decideWindows() {
    for (int i = 0; i < decodings.size(); i++) {
      List<Decoding> later = decodings.subList(i + 1, decodings.size());
      decodings.get(i).decideWindows(onset -> later.stream().anyMatch(one -> one.covers(onset)));
    }
  }

  /** No stimulus before this onset will be decided. */
  void forgetBefore(double onset) {
    while (decodings.size() > 1
        && decodings.get(0).training == null
        && decodings.get(1).covers(onset)) {
      decodings.remove(0);
    }
    decodings.forEach(decoding -> decoding.forgetBefore(onset));
  }

  void transfer(StateTransfer state) {
    seenPublication = state.integer(seenPublication);
    next = state.integer(next);
    int count = state.integer(decodings.size());
    for (int i = 0; i < count; i++) {
      if (i == decodings.size()) {
        decodings.add(Decoding.transfer(state, take, null));
      } else {
        Decoding.transfer(state, take, decodings.get(i));
      }
    }
  }
}
