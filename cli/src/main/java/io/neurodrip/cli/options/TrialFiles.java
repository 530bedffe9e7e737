package io.neurodrip.cli.options;

import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.epochs.TrialShape;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** Recordings to cut single trials from. */
public final class TrialFiles {
  /** Is given each trial, or null for a masked one. */
  public interface Sink {
    void trial(Path file, Stimulus stimulus, float @Nullable [] trial);
  }

  @Parameters(arity = "0..*", paramLabel = "FILE", description = "The recordings.")
  List<Path> files = new ArrayList<>();

  @Mixin RateOption rate;
  @Mixin EventsOption events;
  @Mixin MontageOptions montage;

  public List<Path> files() {
    if (files.isEmpty()) {
      throw new BadInputException("give at least one FILE, a recording");
    }
    return files;
  }

  /** Whether {@code --label} is given. */
  @API(status = API.Status.INTERNAL)
  public boolean pools() {
    return events.pools();
  }

  public boolean isEmpty() {
    return files.isEmpty();
  }

  public Layout firstLayout() {
    try (Recording recording = montage.of(rate.open(files().get(0), notice -> {}), files.get(0))) {
      return recording.layout();
    }
  }

  /** Cuts the trial of every stimulus, and returns the stimuli. */
  public List<Stimulus> cut(TrialShape shape, Console console, Sink sink) {
    return cut(shape, console, (stimuli, duration) -> stimuli, sink);
  }

  /** The same, at the moments that a function makes of each file's stimuli and duration. */
  public List<Stimulus> cut(
      TrialShape shape,
      Console console,
      BiFunction<List<Stimulus>, Double, List<Stimulus>> moments,
      Sink sink) {
    return cutWith(
        (file, layout) -> new TrialCutter(file.toString(), layout, shape), console, moments, sink);
  }

  /** The montage that is given. */
  @API(status = API.Status.INTERNAL)
  public Montage montage() {
    return montage.montage();
  }

  /** Cuts the trials of all files, each with the cutter that a function makes for it. */
  @API(status = API.Status.INTERNAL)
  public List<Stimulus> cutWith(
      BiFunction<Path, Layout, TrialCutter> cutters,
      Console console,
      BiFunction<List<Stimulus>, Double, List<Stimulus>> moments,
      Sink sink) {
    events.checkFor(files());
    List<Stimulus> all = new ArrayList<>();
    for (Path file : files) {
      try (Recording recording = montage.of(rate.open(file, console::notice), file)) {
        TrialCutter cutter = cutters.apply(file, recording.layout());
        List<Stimulus> stimuli =
            events.stimuli(recording, console).stream()
                .distinct()
                .sorted(Comparator.comparingDouble(Stimulus::onset).thenComparing(Stimulus::label))
                .toList();
        cutter.cutAll(
            moments.apply(stimuli, recording.duration()),
            each -> recording.forEachBlock(recording.samples(), each),
            (stimulus, trial) -> sink.trial(file, stimulus, trial));
        all.addAll(stimuli);
      }
    }
    return all;
  }
}
