package io.neurodrip.jobs.epochs;

import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.core.decoding.Flash;
import io.neurodrip.core.epochs.PendingStimuli;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.Objects;
import java.util.Optional;
import org.apiguardian.api.API;

/**
 * Decides each of a take's stimuli as soon as its trial is complete, by the decoder that was in
 * force when that began. While a decoder is being trained, the trials go to that training instead.
 */
@API(status = API.Status.INTERNAL)
public final class DecisionAnalysis implements Analysis {
  private static final long POLL_MILLIS = 50;

  private final SampleTake take;
  private final Selections selections;
  private final PendingStimuli pending = new PendingStimuli();

  private final Decodings decodings;

  public DecisionAnalysis(SampleTake take) {
    this.take = take;
    decodings = new Decodings(take);
    selections = new Selections(take.results);
  }

  @Override
  public void begin() {
    decodings.begin();
  }

  @Override
  public void train(Instruction instruction) {
    decodings.train(instruction);
  }

  @Override
  public void block(Block block) {
    decodings.push(block);
    settlePending(false);
    decodings.decideWindows();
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
    for (Decoding decoding : decodings.trainings()) {
      waits |= advanceTraining(decoding, progress, time);
      settlePending(progress.isFinal());
    }
    decodings.decideWindows();
    selections.advance(
        waits || !progress.isFinal()
            ? Math.min(progress.complete(), pending.nextOnset())
            : Double.POSITIVE_INFINITY);
    pending.forget(progress.complete(), decodings::forgetBefore);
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
      decodings.drop(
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
    Decoding decoding = decodings.covering(stimulus.onset());
    if (decoding == null || decoding.isContinuous()) {
      // A decoder that comes later may still be in time for a stimulus that was sent ahead.
      return ended || stimulus.onset() * take.layout.sfreq() < (double) decodings.next;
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

  @Override
  public void close() {
    decodings.trainings().forEach(decoding -> Objects.requireNonNull(decoding.training).cancel());
  }

  @Override
  public void transfer(StateTransfer state) {
    pending.transfer(state);
    decodings.transfer(state);
    if (state.version() >= 4) {
      selections.transfer(state);
    }
  }
}
