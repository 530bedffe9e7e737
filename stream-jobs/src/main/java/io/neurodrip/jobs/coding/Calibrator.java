package io.neurodrip.jobs.coding;

import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.recording.Backlog;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.StimulusSets;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.analysis.SlowWork;
import io.neurodrip.jobs.samples.SampleTake;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Learns a take's dictionary from some minutes of it, on another thread so that no recording waits.
 * The learning is not saved: after a restart it is done again, with the same result.
 */
@API(status = API.Status.INTERNAL)
public final class Calibrator {
  /** Half of what a take may hold, which leaves room for what comes during the learning. */
  private static final long MAX_VALUES = CodingAnalysis.MAX_BACKLOG / 2;

  private static final int MAX_STIMULI = 20_000;
  private static final int STEPS = 20;

  static final ThreadPoolExecutor LEARNING = SlowWork.pool("neurodrip-learning");

  private final SampleTake take;
  private final Consumer<Status> progressed;

  /** Those of the labels that atoms are seeded from. */
  private final NavigableSet<Stimulus> stimuli = StimulusSets.empty();

  private @Nullable Future<Dictionary> learning;
  private volatile double learned;
  private @Nullable Status shown;

  Calibrator(SampleTake take, Consumer<Status> progressed) {
    this.take = take;
    this.progressed = progressed;
  }

  /** Settings that cannot work are refused now, not in two minutes. */
  void checkSettings() {
    learner().requireDuration(take.settings.calibration());
  }

  private Learner learner() {
    return new Learner(
        Map.of(take.recording, take.layout), take.settings.learning(), take.settings.detector());
  }

  void add(Stimulus stimulus) {
    if (take.settings.learning().seeded().contains(stimulus.label())
        && stimuli.size() < MAX_STIMULI) {
      stimuli.add(stimulus);
    }
  }

  void forgetStimuli() {
    stimuli.clear();
  }

  /** The sample after the last one to learn from. */
  long end(Backlog backlog) {
    return backlog.first() + samples(take.layout, take.settings);
  }

  /** How many samples a dictionary is learned from. */
  public static long samples(Layout layout, JobSettings settings) {
    return Math.min(
        (long) Math.ceil(settings.calibration() * layout.sfreq()),
        MAX_VALUES / layout.channels().size());
  }

  boolean isLearning() {
    return learning != null;
  }

  /**
   * Goes on, and returns the dictionary once it is there. Bad input means that the samples before
   * {@link #end} cannot teach one.
   *
   * @param waits whether to wait for the dictionary, if the samples for it have come
   */
  Optional<Dictionary> advance(Backlog backlog, Progress progress, boolean waits) {
    prepare(backlog, progress, waits);
    return learning != null && (waits || learning.isDone())
        ? Optional.of(SlowWork.result(learning))
        : Optional.empty();
  }

  boolean hasLearned() {
    return learning != null && learning.isDone();
  }

  /** Starts the learning once its samples have come, and unless it {@code waits}, its stimuli. */
  void prepare(Backlog backlog, Progress progress, boolean waits) {
    long end = end(backlog);
    if (take.nextSample() < end && !progress.ended()) {
      show(
          false, (double) (take.nextSample() - backlog.first()) / (double) (end - backlog.first()));
      return;
    }
    if (learning == null) {
      if (!waits
          && !take.settings.learning().seeded().isEmpty()
          && progress.complete() < take.time(end)) {
        return;
      }
      List<Block> blocks = backlog.before(end);
      List<Stimulus> seeds = List.copyOf(stimuli);
      learning =
          LEARNING.submit(
              () ->
                  learn(learner(), take.layout, blocks.stream(), seeds, share -> learned = share));
    }
    show(true, learned);
  }

  /** Learns from the blocks of a calibration, unless the thread is interrupted. */
  public static Dictionary learn(
      Learner learner,
      Layout layout,
      Stream<Block> blocks,
      List<Stimulus> seeds,
      DoubleConsumer progress) {
    blocks.forEachOrdered(learner.begin(layout, seeds));
    return learner
        .learn(
            false,
            share -> {
              SlowWork.stopIfCancelled();
              progress.accept(share);
            })
        .dictionary();
  }

  /** Ends this attempt, and stops its learning if that is no longer wanted. */
  void cancel() {
    if (learning != null && learning.cancel(true)) {
      LEARNING.purge();
    }
    learning = null;
    learned = 0;
    shown = null;
  }

  /** How often this is told depends on the wall clock. */
  private void show(boolean isLearning, double share) {
    Status status = new Status.Calibrating(isLearning, Math.floor(STEPS * share) / STEPS);
    if (!status.equals(shown)) {
      shown = status;
      progressed.accept(status);
    }
  }

  void transfer(StateTransfer state) {
    StimulusSets.transfer(state, stimuli);
  }
}
