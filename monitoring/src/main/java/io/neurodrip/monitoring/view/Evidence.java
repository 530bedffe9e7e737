package io.neurodrip.monitoring.view;

import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.FitRecord;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.connectors.wire.WatchRecord.Baseline;
import io.neurodrip.connectors.wire.WatchRecord.Label;
import io.neurodrip.core.pointprocess.Stimuli;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.monitoring.text.LabelText;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The newest results of a take, and what they show of its labels now. The tiles rest on this. */
final class Evidence {
  /** A result of the atoms' branch of the job is recent for this long. */
  private static final double RECENT_SECONDS = 30;

  /** A label's running average, whose time is the onset of its last trial. */
  record Average(String label, double time, boolean watched, double latency) {}

  /** The EEG as a whole. */
  record Trend(double time, double suppressionRatio, double spectralEdge) {}

  final LabelViews labels = new LabelViews();
  final AnswerView answers = new AnswerView();
  final Map<String, Average> averages = new RecentMap<>(Stimuli.MAX_LABELS);
  WatchRecord epochs = Binding.read(Json.object(), WatchRecord.class);
  WatchRecord windows = epochs;
  FitRecord fit = Binding.read(Json.object(), FitRecord.class);
  @Nullable Trend trend;

  /** The last mask of all channels. */
  @Nullable Mask mask;

  /** How far the recording has come, on its own clock. */
  double time;

  /** Whether the job has lately judged the signal's quality. */
  boolean isSignalJudged() {
    return time - windows.time() < RECENT_SECONDS || time - fit.end() < RECENT_SECONDS;
  }

  /** The masked share of the last window; NaN before there is one. */
  double maskedShare() {
    return Math.max(0, 1 - fit.observed() / (fit.end() - fit.start()));
  }

  /** Whether masked channels hide an atom whose response is watched. */
  boolean hidesAnAtom() {
    return windows.baselines().stream().anyMatch(one -> windows.blind().contains(one.atom()));
  }

  boolean isOff(Label label) {
    return epochs.labelsOff().contains(label.label());
  }

  /** Sweeps come when somebody asks for one, so the last one stands however old it is. */
  boolean isRecent(Label label) {
    return (label.isSwept() && label.watched()) || labels.isRecent(label.label(), time);
  }

  /**
   * Whether the loss of a label's own response, its atoms', its average or its rhythm would raise
   * an alert.
   */
  boolean isWatched(Label label) {
    boolean byAtoms =
        !windows.rulesOff().contains("response-lost")
            && windows.baselines().stream().anyMatch(one -> one.label().equals(label.label()));
    boolean byAverage =
        !windows.rulesOff().contains("evoked-amplitude") && watchedAverage(label).isPresent();
    return !isOff(label)
        && (label.watched()
            || (!label.paused()
                && (byAtoms || byAverage || answers.watchedRhythm(label.label()).isPresent())));
  }

  /**
   * The latency of the response that a label's last trials show, or NaN if they show none. Once its
   * own response has been found, that alone decides, since it follows a change soonest. Until then
   * its average or an atom may, if it is watched and its trials all came after the last retake of
   * the baseline. An atom that is not watched may be driven in one window by chance.
   */
  double latency(Label label) {
    if (!Double.isNaN(label.baselineLatency())) {
      boolean shows = label.watched() || (!label.paused() && label.p() < LabelText.FOUND_BELOW_P);
      return shows ? label.latency() : Double.NaN;
    }
    boolean isFitCurrent =
        fit.start() >= labels.baselineSince(label.label()) && time - fit.end() < RECENT_SECONDS;
    List<Baseline> watched = windows.baselines();
    Optional<Double> ofAtom =
        fit.atoms().stream()
            .filter(atom -> watched.contains(new Baseline(atom.atom(), label.label())))
            .flatMap(atom -> atom.drivers().stream())
            .filter(one -> isFitCurrent && one.driven() && one.label().equals(label.label()))
            .max(Comparator.comparingDouble(FitRecord.Driver::alpha))
            .map(FitRecord.Driver::latency);
    return watchedAverage(label).map(Average::latency).or(() -> ofAtom).orElse(Double.NaN);
  }

  private Optional<Average> watchedAverage(Label label) {
    return Optional.ofNullable(averages.get(label.label()))
        .filter(one -> one.watched() && one.time() >= labels.baselineSince(label.label()));
  }

  /** Whether the recording has ever had a stimulus, or waits for one of the named drivers. */
  boolean hasStimuli() {
    return !labels.isEmpty()
        || fit.atoms().stream()
            .anyMatch(atom -> atom.drivers().stream().anyMatch(one -> one.sourceAtom() < 0));
  }
}
