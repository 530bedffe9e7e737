package io.neurodrip.jobs;

import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/**
 * Learns a take's dictionary from its first minutes, on a thread of its own so that no other
 * recording waits. The learning is not saved: after a restart it is done again, with the same
 * result.
 */
final class Calibrator {
  /** Half of what a take may hold, which leaves room for what comes during the learning. */
  private static final long MAX_VALUES = CodingTake.MAX_BACKLOG / 2;

  private static final Duration STIMULUS_PATIENCE = Duration.ofSeconds(3);
  private static final int STEPS = 20;

  /** One thread, and one core: the others are for coding. */
  private static final ExecutorService LEARNING =
      Executors.newSingleThreadExecutor(
          task -> {
            Thread thread = new Thread(task, "neurodrip-learning");
            thread.setDaemon(true);
            return thread;
          });

  private final String recording;
  private final Layout layout;
  private final JobSettings settings;
  private final Reporter reporter;
  private @Nullable Future<Dictionary> learning;
  private volatile double learned;

  private long readySince = Session.NEVER;
  private @Nullable Status shown;

  Calibrator(String recording, Layout layout, JobSettings settings, Reporter reporter) {
    this.recording = recording;
    this.layout = layout;
    this.settings = settings;
    this.reporter = reporter;
    // Settings that cannot work are refused now, not in two minutes.
    learner().requireDuration(settings.calibration());
  }

  private Learner learner() {
    return new Learner(Map.of(recording, layout), settings.learning(), settings.detector());
  }

  /** The sample after the last one to learn from. */
  long end(Backlog backlog) {
    return backlog.first()
        + Math.min(
            (long) Math.ceil(settings.calibration() * layout.sfreq()),
            MAX_VALUES / layout.channels().size());
  }

  /** Whether there is something to come back for soon. */
  boolean isBusy() {
    return readySince != Session.NEVER;
  }

  /**
   * Goes on, and returns the dictionary once it is there. Bad input means that the samples before
   * {@link #end} cannot teach one.
   *
   * @param received the sample after the last one that has come; any large number after the end
   * @param waits whether to wait for the dictionary, if the samples for it have come
   */
  Optional<Dictionary> advance(
      Backlog backlog, long received, EarlyStimuli stimuli, boolean waits, WallTime time) {
    long end = end(backlog);
    if (received < end) {
      show(false, (double) (received - backlog.first()) / (double) (end - backlog.first()));
      return Optional.empty();
    }
    readySince = Math.min(readySince, time.now());
    if (learning == null) {
      List<Block> blocks = backlog.before(end);
      boolean complete =
          settings.learning().seeded().isEmpty()
              || stimuli.hasPassed(
                  reporter.take, (double) blocks.get(blocks.size() - 1).end() / layout.sfreq());
      if (!complete && !waits && time.now() < time.deadline(readySince, STIMULUS_PATIENCE)) {
        return Optional.empty();
      }
      List<Stimulus> placed = stimuli.placed(reporter.take, blocks, layout.sfreq());
      learning = LEARNING.submit(() -> learn(blocks, placed));
    }
    show(true, learned);
    return learning.isDone() || waits ? Optional.of(result(learning)) : Optional.empty();
  }

  private Dictionary learn(List<Block> blocks, List<Stimulus> stimuli) {
    Learner learner = learner();
    blocks.forEach(learner.begin(layout, stimuli));
    return learner.learn(false, share -> learned = share).dictionary();
  }

  private Dictionary result(Future<Dictionary> done) {
    try {
      return done.get();
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }

  private void show(boolean isLearning, double share) {
    Status status = new Status.Calibrating(isLearning, Math.floor(STEPS * share) / STEPS);
    if (!status.equals(shown)) {
      shown = status;
      reporter.status(status);
    }
  }
}
