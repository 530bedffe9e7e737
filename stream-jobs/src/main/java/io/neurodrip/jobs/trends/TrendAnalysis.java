package io.neurodrip.jobs.trends;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Pictures;
import io.neurodrip.connectors.wire.TrendRecords;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.AttenuationWatch;
import io.neurodrip.core.alerts.Observation;
import io.neurodrip.core.alerts.Retakes;
import io.neurodrip.core.alerts.RhythmWatch;
import io.neurodrip.core.alerts.SuppressionWatch;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.state.StateReader;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Preview;
import io.neurodrip.core.vitals.Spectra;
import io.neurodrip.core.vitals.Spectrum;
import io.neurodrip.core.vitals.TrendMonitor;
import io.neurodrip.core.vitals.Trends;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.samples.SampleTake;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** Publishes previews and trends, and reports suppression, attenuation and rhythmic activity. */
@API(status = API.Status.INTERNAL)
public final class TrendAnalysis implements Analysis, TrendMonitor.Results {
  private final SampleTake take;
  private final AlertBoard board;
  private int began = StateTransfer.VERSION;
  private final SuppressionWatch suppression;
  private TrendMonitor monitor;
  private AttenuationWatch attenuation;
  private RhythmWatch rhythm;
  private List<Spectrum> spectra = List.of();

  /** The kinds of alert that could be raised at the last trend. */
  private final List<String> watched = new ArrayList<>();

  public TrendAnalysis(SampleTake take) {
    this.take = take;
    board = take.results.alerts;
    suppression = new SuppressionWatch(board);
    build();
  }

  private void build() {
    monitor =
        new TrendMonitor(
            take.layout,
            take.settings.detector().channels(),
            take.recording,
            began,
            take.intake.faults.log,
            this);
    attenuation = new AttenuationWatch(monitor.measured(), board);
    rhythm = new RhythmWatch(monitor.measured(), board);
  }

  @Override
  public void begin() {
    board.clear(
        Set.of(AlertKind.ATTENUATION, AlertKind.RHYTHMIC_ACTIVITY),
        take.received(),
        Observation.NEW_BASELINE.say());
  }

  @Override
  public void block(Block block) {
    monitor.push(block);
  }

  @Override
  public void newBaseline(String label, double onset) {
    if (label.equals(Retakes.ALL)) {
      attenuation.retake(onset);
      rhythm.retake(onset);
    }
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
        board.switches.newestRules().isOn(AlertKind.SUPPRESSION)
            && !Double.isNaN(trends.suppressionRatio());
    suppression.add(trends.brief());
    attenuation.add(trends.time(), spectra);
    take.results.publish(Topic.TRENDS, TrendRecords.of(trends));
    take.findings().trends++;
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
    if (state.version() >= 5) {
      suppression.transfer(state);
    }
  }
}
