package io.neurodrip.jobs.internal.epochs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.internal.ModelFile;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.internal.Flash;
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
import java.util.Objects;
import java.util.Optional;

/**
 * Decides each of a take's stimuli as soon as its trial is complete, by the decoder that was in
 * force when that began. While a decoder is being trained, the trials go to that training instead.
 */
public final class DecisionAnalysis implements Analysis {
  private static final long POLL_MILLIS = 50;

  /** A continuous decoder has nothing to say of each moment of a longer gap. */
  private static final double LONG_GAP_SECONDS = 60;

  private final SampleTake take;
  private final Selections selections;
  private final PendingStimuli pending = new PendingStimuli();

  /** By the sample at which each takes over. The older ones still have trials to finish. */
  private final List<Decoding> decodings = new ArrayList<>();

  private long seenPublication = -1;
  private long next;

  public DecisionAnalysis(SampleTake take) {
    this.take = take;
    selections = new Selections(take.results);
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
      Decoding decoding = new Decoding(take, Math.max(sample, next), archive);
      add(decoding);
      outcome =
          new Status.Notice(
              "deciding with decoder "
                  + decoding.id()
                  + (decoding.from > 0 ? " from sample " + decoding.from : ""));
    } catch (BadInputException e) {
      outcome =
          new Status.Refused(
              ModelFile.decode(archive, "the decoder").scorer().id(),
              String.valueOf(e.getMessage()));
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

  private List<Decoding> trainings() {
    return decodings.stream().filter(one -> one.training != null).toList();
  }

  private void drop(Decoding decoding, String reason) {
    Objects.requireNonNull(decoding.training).fail(reason);
    decodings.remove(decoding);
  }

  @Override
  public void train(Instruction instruction) {
    try {
      if (instruction instanceof Instruction.Train train) {
        add(new Decoding(take, next, train.order()));
      } else if (trainings().isEmpty()) {
        throw new BadInputException("no decoder is being trained on " + take.recording);
      } else {
        LiveTraining training =
            Objects.requireNonNull(trainings().get(trainings().size() - 1).training);
        training.endAt(
            take.time(next)
                - training.trials.shape.start()
                - training.trials.shape.length() / training.trials.shape.sfreq());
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

  @Override
  public void block(Block block) {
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
    settlePending(false);
    decideWindows();
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    pending.add(stimulus);
  }

  @Override
  public void flash(Stimulus stimulus, Flash flash) {
    selections.expect(stimulus, flash);
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    settlePending(progress.isFinal());
    boolean waits = false;
    for (Decoding decoding : trainings()) {
      waits |= advanceTraining(decoding, progress, time);
      settlePending(progress.isFinal());
    }
    decideWindows();
    selections.advance(
        waits || !progress.isFinal()
            ? Math.min(progress.complete(), pending.nextOnset())
            : Double.POSITIVE_INFINITY);
    pending.forget(progress.complete(), this::forgetBefore);
    return waits ? time.now() + POLL_MILLIS : WallTime.NEVER;
  }

  private void settlePending(boolean ended) {
    while (pending.nextOnset() < take.received() && settles(pending.next(), ended)) {
      pending.remove();
    }
  }

  /** Returns whether to come again with no input. */
  private boolean advanceTraining(Decoding decoding, Progress progress, WallTime time) {
    LiveTraining training = Objects.requireNonNull(decoding.training);
    if (progress.isFinal()) {
      training.endAt(progress.received());
    }
    double cutoff = training.cutoff();
    // Stimuli come in order, so a later one shows that all up to the cutoff are in.
    boolean hasAll =
        pending.nextOnset() > cutoff
            && (progress.complete() >= cutoff || Double.isFinite(pending.nextOnset()));
    if (!hasAll) {
      return training.report(time);
    }
    Optional<byte[]> trained = training.finish();
    if (trained.isPresent()) {
      decoding.adopt(trained.get(), cutoff);
      take.results.notice(
          "decoders",
          "deciding with decoder " + decoding.id() + ", which was trained on this recording");
      return false;
    }
    if (Double.isInfinite(training.cutoff())
        && (training.isFull() || cutoff >= progress.received())) {
      drop(
          decoding,
          training.isFull() ? "there is no room for more trials" : "the recording has ended");
      return false;
    }
    training.report(time);
    return true;
  }

  /**
   * Decides a stimulus, teaches with it, or passes over one that no decoder covers; returns false
   * if it must wait.
   */
  private boolean settles(Stimulus stimulus, boolean ended) {
    Decoding decoding =
        decodings.stream()
            .filter(one -> one.covers(stimulus.onset()))
            .reduce((older, newer) -> newer)
            .orElse(null);
    if (decoding == null || decoding.isContinuous()) {
      // A decoder that comes later may still be in time for a stimulus that was sent ahead.
      return ended || stimulus.onset() * take.layout.sfreq() < (double) next;
    }
    LiveTraining training = decoding.training;
    if ((!ended && !decoding.cutter.isComplete(stimulus.onset()))
        || (training != null && stimulus.onset() > training.cutoff())) {
      return false;
    }
    if (training != null) {
      training.add(stimulus, decoding.cutter.cut(stimulus.onset()));
    } else {
      selections.add(stimulus, decoding.decide(stimulus), decoding);
    }
    return true;
  }

  private void decideWindows() {
    for (int i = 0; i < decodings.size(); i++) {
      List<Decoding> later = decodings.subList(i + 1, decodings.size());
      decodings.get(i).decideWindows(onset -> later.stream().anyMatch(one -> one.covers(onset)));
    }
  }

  /** No stimulus before this onset will be decided. */
  private void forgetBefore(double onset) {
    while (decodings.size() > 1
        && decodings.get(0).training == null
        && decodings.get(1).covers(onset)) {
      decodings.remove(0);
    }
    decodings.forEach(decoding -> decoding.forgetBefore(onset));
  }

  @Override
  public void close() {
    trainings().forEach(decoding -> Objects.requireNonNull(decoding.training).cancel());
  }

  @Override
  public void transfer(StateTransfer state) {
    pending.transfer(state);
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
    if (state.version() >= 4) {
      selections.transfer(state);
    }
  }
}
