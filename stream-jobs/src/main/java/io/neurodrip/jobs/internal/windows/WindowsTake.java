package io.neurodrip.jobs.internal.windows;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.internal.analysis.Analyses;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.analysis.Progress;
import io.neurodrip.jobs.internal.analysis.ResultWriter;
import io.neurodrip.jobs.internal.analysis.WindowInput;
import io.neurodrip.jobs.internal.sessions.CheckpointWatch;
import io.neurodrip.jobs.internal.sessions.WallTime;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One take in the windows operator. Its analyses are given what the coding operator has found, and
 * a progress that is complete only as far as the coding has come too.
 */
public final class WindowsTake {
  final Take take;
  final JobSettings settings;
  final ResultWriter results;
  final Analyses analyses;
  final CheckpointWatch checkpoints;

  /** As of the last input, so an analysis can compare the one in hand with it. */
  Progress progress = Progress.NONE;

  double coded;

  /** How many activations, masks and trends have come. */
  final long[] counts = new long[3];

  private @Nullable Era era;

  WindowsTake(
      String recording,
      Take take,
      JobSettings settings,
      List<Analysis.Named<WindowsTake>> all,
      CheckpointWatch checkpoints,
      Consumer<Outgoing> out) {
    this.checkpoints = checkpoints;
    this.take = take;
    this.settings = settings;
    results = new ResultWriter(recording, take, settings.alerts(), out);
    analyses = new Analyses("windows", all, this, results);
  }

  void begin(WindowInput input, WallTime time) {
    if (input.isFirst) {
      analyses.begin();
    } else {
      results.numberFrom(time);
      coded = input.coded;
      analyses.failAll(coded);
    }
  }

  void accept(WindowInput input) {
    input.acknowledged.forEach(key -> results.alerts.acknowledge(key, progress.received()));
    input.newBaselines.forEach(onset -> analyses.forEach(analysis -> analysis.newBaseline(onset)));
    era = input.currentEra != null && input.eras.isEmpty() ? input.currentEra : era;
    analyses.retry(coded);
    analyses.forEach(analysis -> analysis.findings(input));
    input.stimuli.forEach(placed -> analyses.stimulus(placed.stimulus(), placed.record()));
    era = input.eras.stream().reduce((older, newer) -> newer).orElse(era);
    counts[0] += input.activations.size();
    counts[1] += input.masks.size();
    counts[2] += input.trends.size();
    progress = input.progress;
    coded = Math.max(coded, input.coded);
  }

  /** For an analysis that begins under way: the dictionary in force, as if it took over now. */
  Optional<Era> eraFromNow() {
    return Optional.ofNullable(era)
        .map(one -> new Era(coded, one.legend(), one.channels(), one.shares()));
  }

  /** A kernel whose support starts before its stimulus needs the stimuli past a window's end. */
  double complete() {
    return Math.min(coded, progress.complete() + Math.min(0, settings.windows().support().from()));
  }

  long advance(WallTime time) {
    return analyses.advance(progress.completeUpTo(complete()), time);
  }

  void finish(WallTime time) {
    analyses.advance(progress.completeUpTo(Double.POSITIVE_INFINITY), time);
    results.publishOnce(Topic.WATCH, analyses.state(true));
    Map<String, Long> all =
        Map.of(
            "activations",
            counts[0],
            "masks",
            counts[1],
            "trends",
            counts[2],
            "intensities",
            results.count(Topic.INTENSITIES),
            "alerts",
            results.count(Topic.ALERTS));
    results.publish(Topic.STATUS, "outcome", new Status.Finished(coded, all).toJson());
  }

  void transfer(StateTransfer state) {
    results.transferCounts(state);
    results.transferAlerts(state);
    progress = progress.transfer(state);
    coded = state.real(coded);
    state.fill(counts);
    analyses.transfer(state);
  }
}
