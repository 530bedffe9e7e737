package io.neurodrip.jobs.coding;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.recording.Backlog;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.samples.SampleTake;

/**
 * Learns one new dictionary while the old one goes on coding. It takes over at a sample that is
 * fixed in advance, so the results do not depend on how long the learning took.
 */
final class Relearning {
  /** The signal that passes while it is learned. If that takes longer, the coding waits. */
  private static final double LEARNING_SECONDS = 30;

  private static final long NONE = Long.MAX_VALUE;

  private final SampleTake take;
  private final Calibrator calibrator;
  private final Backlog signal = new Backlog();

  private long takeover = NONE;

  Relearning(SampleTake take) {
    this.take = take;
    calibrator = new Calibrator(take, status -> {});
  }

  void add(Block block) {
    if (signal.isEmpty()) {
      signal.add(block);
      long end = calibrator.end(signal);
      takeover = end + (long) (LEARNING_SECONDS * take.layout.sfreq());
      take.results.notice(
          "remarks",
          "a new dictionary is learned from %s to %s s, and takes over at %s s"
              .formatted(
                  plain(take.time(block.first())),
                  plain(take.time(end)),
                  plain(take.time(takeover))));
    } else if (block.first() < calibrator.end(signal)) {
      signal.add(block);
    }
  }

  void add(Stimulus stimulus) {
    calibrator.add(stimulus);
  }

  /** The sample at which the new dictionary takes over; any large number before its first block. */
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
    return calibrator.advance(signal, progress, true).orElseThrow();
  }

  void cancel() {
    calibrator.cancel();
  }

  Relearning transfer(StateTransfer state) {
    calibrator.transfer(state);
    signal.transfer(state);

    takeover = state.integer(takeover);
    return this;
  }
}
