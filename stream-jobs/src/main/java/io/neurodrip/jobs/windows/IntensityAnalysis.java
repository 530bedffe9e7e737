package io.neurodrip.jobs.windows;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.ResponseRecords;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.SlidingWindows;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.responses.ResponseFit;
import io.neurodrip.core.responses.Trial;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.apiguardian.api.API;

/**
 * Fits each window's intensities, of the atoms and of each label's own response, once it is
 * complete.
 */
@API(status = API.Status.INTERNAL)
public final class IntensityAnalysis implements Analysis {
  private final WindowsTake take;
  private final WindowSettings settings;
  private final SlidingWindows windows;

  /** Those that a later window can hold. */
  private final Deque<Trial> trials = new ArrayDeque<>();

  public IntensityAnalysis(WindowsTake take) {
    this.take = take;
    settings = take.settings.windows();
    windows = new SlidingWindows(settings);
  }

  @Override
  public void begin() {
    take.eraFromNow().ifPresent(windows::add);
  }

  @Override
  public void findings(WindowInput input) {
    input.eras.forEach(windows::add);
    input.activations.forEach(windows::add);
    input.masks.forEach(windows::add);
    trials.addAll(input.trials);
  }

  @Override
  public void stimulus(Stimulus stimulus) {
    if (windows.add(stimulus)) {
      take.results.publishOnce(Topic.PREVIEWS, Pictures.of(stimulus));
      if (stimulus.onset() + settings.support().from() < take.complete()) {
        take.results.publishOnce(Topic.METERS, Json.object().put("late_stimuli", 1));
      }
    }
  }

  @Override
  public long advance(Progress progress, WallTime time) {
    if (progress.isFinal()) {
      windows.finish(take.coded, this::publish);
    } else if (progress.complete() >= windows.nextEnd()) {
      windows.closeUntil(progress.complete(), this::publish);
      double oldest = windows.nextEnd() - settings.slide() - settings.window();
      trials.removeIf(trial -> trial.stimulus().onset() < oldest);
    }
    return WallTime.NEVER;
  }

  private void publish(Intensities window) {
    List<Trial> inside =
        trials.stream()
            .filter(trial -> trial.stimulus().onset() >= window.start())
            .filter(trial -> trial.judged() <= window.end())
            .toList();
    take.results.publish(
        Topic.INTENSITIES,
        ResponseRecords.of(window, ResponseFit.byLabel(inside, settings.drivers())));
  }

  @Override
  public void transfer(StateTransfer state) {
    windows.transfer(state);
    if (state.version() >= 3) {
      Trial.transfer(state, trials);
    }
  }
}
