package io.neurodrip.jobs.windows;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.dictionary.Era;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Outgoing;
import io.neurodrip.jobs.Take;
import io.neurodrip.jobs.analysis.Analyses;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.analysis.Progress;
import io.neurodrip.jobs.analysis.ResultWriter;
import io.neurodrip.jobs.analysis.WindowInput;
import io.neurodrip.jobs.sessions.WallTime;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * One take in the windows operator. Its analyses are given what the coding operator has found, and
 * a progress that is complete only as far as the coding has come too. The only alert here is that
 * of a fit that fails.
 */
@API(status = API.Status.INTERNAL)
public final class WindowsTake {
  final Take take;
  final JobSettings settings;
  final ResultWriter results;
  final Analyses analyses;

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
      Consumer<Outgoing> out) {

    this.take = take;
    this.settings = settings;
    results = new ResultWriter(recording, take, settings.alerts(), out);
    analyses = new Analyses("fits", all, this, results);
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

    era = input.currentEra != null && input.eras.isEmpty() ? input.currentEra : era;
    analyses.retry(coded);
    analyses.forEach(analysis -> analysis.findings(input));
    input.stimuli.forEach(placed -> analyses.stimulus(placed.stimulus(), placed.record()));
    era = input.eras.stream().reduce((older, newer) -> newer).orElse(era);
    counts[0] += input.activations.size();
    counts[1] += input.masks.size();
    counts[2] += input.trends;
    progress = input.progress;
    coded = Math.max(coded, input.coded);
  }

  /** For an analysis that begins under way: the dictionary in force, as if it took over now. */
  Optional<Era> eraFromNow() {
    return Optional.ofNullable(era).map(one -> one.startingAt(coded));
  }

  double complete() {
    return progress.coded(coded, settings.windows().support());
  }

  long advance(WallTime time) {
    return analyses.advance(progress.completeUpTo(complete()), time);
  }

  void finish(WallTime time) {
    analyses.advance(progress.completeUpTo(Double.POSITIVE_INFINITY), time);
    if (results.hasNews()) {
      results.publishOnce(Topic.WATCH, analyses.state(true));
    }
    Map<String, Long> all =
        new HashMap<>(Map.of("activations", counts[0], "masks", counts[1], "trends", counts[2]));
    all.put("intensities", results.count(Topic.INTENSITIES));
    all.put("alerts", results.count(Topic.ALERTS));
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
