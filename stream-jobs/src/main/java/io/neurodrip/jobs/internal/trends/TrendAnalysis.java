package io.neurodrip.jobs.internal.trends;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.internal.TrendRecords;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Limit;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.alerts.internal.AttenuationWatch;
import io.neurodrip.core.alerts.internal.Cause;
import io.neurodrip.core.alerts.internal.RhythmWatch;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Preview;
import io.neurodrip.core.vitals.internal.Spectra;
import io.neurodrip.core.vitals.internal.Spectrum;
import io.neurodrip.core.vitals.internal.TrendMonitor;
import io.neurodrip.core.vitals.internal.Trends;
import io.neurodrip.jobs.internal.analysis.Analysis;
import io.neurodrip.jobs.internal.samples.SampleTake;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Publishes previews and trends, and raises the alerts of the EEG's spectra. The trends go to the
 * windows too, which raise {@code suppression}.
 */
public final class TrendAnalysis implements Analysis, TrendMonitor.Results {
  private final SampleTake take;
  private final AlertBoard board;
  private int began = StateTransfer.VERSION;
  private TrendMonitor monitor;
  private AttenuationWatch attenuation;
  private RhythmWatch rhythm;
  private List<Spectrum> spectra = List.of();

  /** The kinds of alert that could be raised at the last trend. */
  private final List<String> watched = new ArrayList<>();

  public TrendAnalysis(SampleTake take) {
    this.take = take;
    board = take.results.alerts;
    build();
  }

  private void build() {
    monitor =
        new TrendMonitor(
            take.layout, take.settings.detector().channels(), take.recording, began, this);
    attenuation = new AttenuationWatch(monitor.measured(), board);
    rhythm = new RhythmWatch(monitor.measured(), board);
  }

  @Override
  public void begin() {
    board.clear(
        Set.of(AlertKind.ATTENUATION, AlertKind.RHYTHMIC_ACTIVITY),
        take.received(),
        "a new baseline is being taken");
  }

  @Override
  public void block(Block block) {
    monitor.push(block);
  }

  @Override
  public void newBaseline(double onset) {
    attenuation.retake(onset);
    rhythm.retake(onset);
  }

  @Override
  public void preview(Preview preview) {
    take.results.publish(
        Topic.PREVIEWS, Pictures.of(preview, take.appended()).put("received", take.received()));
  }

  @Override
  public void spectra(Spectra latest) {
    spectra = latest.sound();
    rhythm.add(latest);
  }

  @Override
  public void trends(Trends trends) {
    boolean seesSuppression =
        board.rules.isOn(AlertKind.SUPPRESSION) && !Double.isNaN(trends.suppressionRatio());
    boolean isSuppressed =
        seesSuppression && trends.suppressionRatio() >= board.rules.get(Limit.SUPPRESSION_RATIO);
    attenuation.add(
        trends.time(), spectra, isSuppressed ? Subject.of(AlertKind.SUPPRESSION).key() : "");
    take.results.publish(Topic.TRENDS, TrendRecords.of(trends));
    take.windows().trends.add(trends.brief());
    if (board.isActive(RhythmWatch.SUBJECT)) {
      take.windows().causes.add(new Cause(RhythmWatch.SUBJECT.key(), trends.time()));
    }
    List<String> now =
        Stream.of(
                seesSuppression ? AlertKind.SUPPRESSION : "",
                attenuation.isWatching() ? AlertKind.ATTENUATION : "",
                rhythm.isWatching() ? AlertKind.RHYTHMIC_ACTIVITY : "")
            .map(Object::toString)
            .filter(kind -> !kind.isEmpty())
            .toList();
    if (!now.equals(watched)) {
      watched.clear();
      watched.addAll(now);
      take.analyses.publishState();
    }
  }

  @Override
  public void describe(ObjectNode state) {
    watched.forEach(state.putArray("eeg_watched")::add);
  }

  @Override
  public void transfer(StateTransfer state) {
    began = state.version() < 3 ? state.version() : state.integer(began);
    if (state instanceof StateReader) {
      build();
    }
    monitor.transfer(state);
    if (state.version() >= 3) {
      attenuation.transfer(state);
      rhythm.transfer(state);
      state.items(watched, () -> "", state::text);
    }
  }
}
