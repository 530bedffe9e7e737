package io.neurodrip.jobs.internal.coding;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.internal.Backlog;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.samples.SampleTake;

/**
 * Learns a new dictionary while the old one goes on coding. It takes over at a sample that is fixed
 * in advance, so the results do not depend on how long the learning took.
 */
final class Relearning {
  /** The signal that passes while it is learned. If that takes longer, the coding waits. */
  private static final double LEARNING_SECONDS = 30;

  private static final long NONE = Long.MAX_VALUE;

  private final SampleTake take;
  private final Calibrator calibrator;
  private Backlog signal = new Backlog();
  private boolean isWanted;
  private long takeover = NONE;

  Relearning(SampleTake take) {
    this.take = take;
    calibrator = new Calibrator(take, status -> {});
  }

  /** Begins with the next block, unless it is under way. */
  void request() {
    if (isWanted) {
      take.results.notice("remarks", "a new dictionary is being learned already");
    }
    isWanted = true;
  }

  void add(Block block) {
    if (isWanted && signal.isEmpty()) {
      signal.add(block);
      long end = calibrator.end(signal);
      takeover = end + (long) (LEARNING_SECONDS * take.layout.sfreq());
      take.results.notice(
          "remarks",
          "a new dictionary is learned from "
              + plain(take.time(block.first()))
              + " to "
              + plain(take.time(end))
              + " s, and takes over at "
              + plain(take.time(takeover))
              + " s");
    } else if (isWanted && block.first() < calibrator.end(signal)) {
      signal.add(block);
    }
  }

  void add(Stimulus stimulus) {
    if (isWanted) {
      calibrator.add(stimulus);
    }
  }

  /** The sample at which the new dictionary takes over; any large number if none will. */
  long takeover() {
    return takeover;
  }

  /** Starts the learning once its samples have come. */
  void advance(Progress progress) {
    if (takeover != NONE) {
      calibrator.prepare(signal, progress, false);
    }
  }

  /** Whether {@link #finish} would return at once. */
  boolean isReady() {
    return calibrator.hasLearned();
  }

  /** Waits for the dictionary. Bad input means that none can be learned. */
  Dictionary finish(Progress progress) {
    try {
      return calibrator.advance(signal, progress, true).orElseThrow();
    } finally {
      cancel();
    }
  }

  void cancel() {
    calibrator.cancel();
    calibrator.forgetStimuli();
    signal = new Backlog();
    isWanted = false;
    takeover = NONE;
  }

  void transfer(StateTransfer state) {
    calibrator.transfer(state);
    signal.transfer(state);
    isWanted = state.flag(isWanted);
    takeover = state.integer(takeover);
  }
}
