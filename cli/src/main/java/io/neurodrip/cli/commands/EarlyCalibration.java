package io.neurodrip.cli.commands;

import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Deriver;
import io.neurodrip.core.learning.Learner;
import io.neurodrip.core.recording.Backlog;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.analysis.SlowWork;
import io.neurodrip.jobs.coding.Calibrator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A recording that learns its dictionary while the broker starts, from the samples that the job
 * would learn it from. It then gives those samples again.
 */
final class EarlyCalibration implements Recording {
  private final Recording recording;
  private final Backlog held = new Backlog();
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final Future<JobSettings> settings;

  /**
   * Nothing is learned if the settings have a dictionary. The recording stays the caller's to
   * close.
   */
  EarlyCalibration(
      String name,
      Recording recording,
      List<Stimulus> stimuli,
      JobSettings given,
      DoubleConsumer progress) {
    this.recording = recording;
    settings =
        thread.submit(
            () -> given.dictionary().length > 0 ? given : learn(name, stimuli, given, progress));
  }

  private JobSettings learn(
      String name, List<Stimulus> stimuli, JobSettings given, DoubleConsumer progress) {
    Deriver montage = new Deriver(given.montage(), layout(), name);
    Learner learner =
        new Learner(Map.of(name, montage.layout()), given.learning(), given.detector());
    long samples = Calibrator.samples(montage.layout(), given);
    for (long reached = 0; held.isEmpty() || reached < held.first() + samples; ) {
      Block block = recording.read((int) Math.ceil(layout().sfreq()));
      if (block == null) {
        break;
      }
      held.add(block);
      reached = block.end();
    }
    if (held.isEmpty()) {
      return given;
    }
    try {
      Stream<Block> blocks = held.before(held.first() + samples).stream().map(montage::apply);
      byte[] archive =
          DictionaryFile.encode(
              Calibrator.learn(learner, montage.layout(), blocks, stimuli, progress)
                  .withMontage(given.montage().words()));
      return given.with(archive, given.averages());
    } catch (BadInputException e) {
      // The job says why, and tries the later samples.
      return given;
    }
  }

  /**
   * Waits for the learning, and returns the settings with its dictionary. No sample may be read
   * before.
   */
  JobSettings settings() {
    return SlowWork.result(settings);
  }

  @Override
  public @Nullable Block read(int most) {
    return held.isEmpty() ? recording.read(most) : held.removeBefore(held.first() + most);
  }

  @Override
  public Layout layout() {
    return recording.layout();
  }

  @Override
  public long samples() {
    return recording.samples();
  }

  @Override
  public List<Stimulus> stimuli() {
    return recording.stimuli();
  }

  @Override
  public List<Mask> gaps() {
    return recording.gaps();
  }

  @Override
  public List<Mask> marked() {
    return recording.marked();
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }
}
