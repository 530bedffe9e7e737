package io.neurodrip.monitoring.view;

import static io.neurodrip.core.BadInputException.some;
import static io.neurodrip.monitoring.text.Terminal.format;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.WatchRecord;
import io.neurodrip.connectors.wire.WatchRecord.Label;
import io.neurodrip.core.recording.Mask;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Decides the three answers that are read from across the room: is the signal good, does the brain
 * respond, and has that changed? Silence must not look like health, so no tile is green while there
 * is any {@link #doubt}.
 */
final class Tiles {
  private static final Set<String> SIGNAL_KINDS =
      Set.of("no-signal", "mostly-masked", "bad-channel", "falling-behind");
  private static final Set<String> LOSS_KINDS = Set.of("response-lost", "evoked-amplitude");

  /** The keys of the technical alerts that hide no response. Any other kind is taken to. */
  private static final Pattern HARMLESS =
      Pattern.compile("bad-channel/|checkpoint-failed|not-recorded");

  /** A mask of all channels shows on the signal's tile until this long after its end. */
  private static final double MASK_SECONDS = 2.5;

  /** An episode of masks has paused when less than this share of the last 20 s is masked. */
  private static final double PAUSED_BELOW_MASKED = 0.25;

  private static final Map<String, String> MASK_WORDS =
      Map.of(
          "flat", "flat, shorted or testing its electrodes",
          "saturated", "clipped",
          "gap", "samples are missing",
          "outlier", "an artifact");

  /** The tone is {@code good}, {@code unknown}, {@code plain} or an alert's priority. */
  private record Tile(String tone, String word, String detail) {}

  private final TakeStatus status;
  private final Evidence evidence;
  private final boolean stale;

  /** The alerts whose cause is there now, the worst first. */
  private final List<AlertRecord> active;

  /** {@code stale} says that samples have stopped coming to a running recording. */
  Tiles(TakeStatus status, Evidence evidence, StandingAlerts alerts, boolean stale) {
    this.status = status;
    this.evidence = evidence;
    this.stale = stale;
    // The alert mostly-masked stands through the pauses of its episode, in which all can be seen.
    boolean masksPause = evidence.windows.masked() < PAUSED_BELOW_MASKED;
    active =
        alerts.active().filter(one -> !(masksPause && one.key().equals("mostly-masked"))).toList();
  }

  void write(ArrayNode tiles) {
    tiles.add(Binding.write(signal()).put("name", "Signal"));
    Evidence.Trend trend = evidence.trend;
    tiles.add(
        trend == null || evidence.hasStimuli() || first(one -> !one.label().isEmpty()).isPresent()
            ? Binding.write(response()).put("name", "Response")
            : Binding.write(background(trend)).put("name", "EEG"));
    tiles.add(Binding.write(change()).put("name", "Change"));
  }

  /** Why a loss might go unseen now: a technical alert, or a watched label with no trials. */
  private Optional<String> doubt() {
    String unseen = names(one -> evidence.isWatched(one) && !evidence.isRecent(one), Label::label);
    String silence = unseen.isEmpty() ? null : "no clean trial of " + unseen + " has come lately";
    return first(one -> !one.physiological() && !HARMLESS.matcher(one.key()).lookingAt())
        .map(AlertRecord::message)
        .or(() -> Optional.ofNullable(silence))
        .filter(text -> !status.hasEnded());
  }

  private Tile signal() {
    Optional<AlertRecord> fault = first(one -> SIGNAL_KINDS.contains(one.kind()));
    Mask mask = evidence.mask;
    if (status.hasFailed()) {
      return new Tile("high", "!!! Failed", status.text());
    } else if (status.hasEnded()) {
      return unknown("Ended", "after " + clock(evidence.time));
    } else if (stale) {
      return new Tile("high", "!!! No data", "nothing on this page is current");
    } else if (fault.isPresent()) {
      return alarm(fault.get(), fault.get().message());
    } else if (status.isCalibrating()) {
      return unknown("Arriving", "artifacts are judged after calibration");
    } else if (mask != null && mask.end() > evidence.time - MASK_SECONDS) {
      String why = "masked: " + MASK_WORDS.getOrDefault(mask.reason(), mask.reason());
      return new Tile("medium", mask.reason().equals("flat") ? "! No input" : "! Artifact", why);
    } else if (doubt().isPresent() || !evidence.isSignalJudged()) {
      return unknown("Arriving", doubt().orElse("its quality has not been judged lately"));
    }
    double masked = 100 * evidence.maskedShare();
    return good("Good", masked >= 0 ? format("%.0f%% of the last window masked", masked) : "");
  }

  private Tile response() {
    List<AlertRecord> losses =
        active.stream().filter(one -> LOSS_KINDS.contains(one.kind())).toList();
    List<String> lost =
        losses.stream()
            .map(AlertRecord::label)
            .filter(label -> !label.isEmpty())
            .distinct()
            .toList();
    Predicate<Label> counts =
        one ->
            !lost.contains(one.label())
                && !evidence.isOff(one)
                && (status.hasEnded() || evidence.isRecent(one));
    String found = names(counts.and(one -> !finding(one).isEmpty()), this::finding);
    String tested = names(counts.and(one -> !Double.isNaN(one.p())), Label::label);
    if (stale) {
      return unknown("Unknown", "");
    } else if (!lost.isEmpty()) {
      return new Tile(
          losses.get(0).priority(),
          "!".repeat(losses.get(0).rank()) + " Lost: " + some(lost),
          found.isEmpty() || doubt().isPresent() ? "" : "still there: " + found);
    } else if (doubt().isPresent()) {
      return unknown("Cannot tell", doubt().get());
    } else if (!found.isEmpty()) {
      return status.hasEnded() ? unknown("Responded", found) : good("Responding", found);
    } else if (status.isCalibrating() && names(Label::watched, Label::label).isEmpty()) {
      return unknown("Calibrating", format("%s: %.0f%%", status.text(), 100 * status.progress));
    } else if (!evidence.hasStimuli()) {
      return unknown("No stimuli", "");
    }
    return tested.isEmpty()
        ? unknown("Cannot tell", "too few clean trials of any label to judge by")
        : unknown("None found", "in the last trials of " + tested);
  }

  /** A label with what shows it to respond; empty if nothing does. */
  private String finding(Label label) {
    return Double.isNaN(evidence.latency(label))
        ? evidence
            .answers
            .watchedRhythm(label.label())
            .map(
                one ->
                    format(
                        "%s at %.0f to %.0f Hz",
                        label.label(), one.band().get(0), one.band().get(1)))
            .orElse("")
        : format("%s at %.0f ms", label.label(), 1000 * evidence.latency(label));
  }

  /** With no stimuli, the middle tile tells of the EEG itself. */
  private Tile background(Evidence.Trend trend) {
    if (stale || status.hasEnded()) {
      return unknown("Unknown", "");
    }
    String ratio = format("suppression ratio %.0f%%", 100 * trend.suppressionRatio());
    return Double.isNaN(trend.suppressionRatio() + trend.spectralEdge())
        ? unknown("Cannot tell", "there is too little clean signal")
        : new Tile("plain", format("Edge %.0f Hz", trend.spectralEdge()), ratio);
  }

  private Tile change() {
    Optional<AlertRecord> change = first(AlertRecord::physiological);
    String watched = names(evidence::isWatched, Tiles::withDelay);
    String left =
        names(
            one -> !evidence.isWatched(one),
            one ->
                one.label() + ": " + (evidence.isOff(one) ? "it is switched off" : one.reason()));
    String eeg = String.join(", ", evidence.epochs.eegWatched()).replace('-', ' ');
    if (change.isPresent()) {
      return alarm(change.get(), "since " + clock(change.get().raised()));
    } else if (stale || status.hasEnded()) {
      return unknown("Not watched", "");
    } else if (doubt().isPresent() || evidence.hidesAnAtom()) {
      return unknown("Cannot tell", "watching goes on when the fault is over");
    } else if (!watched.isEmpty()) {
      String others = some(evidence.labels.present.stream().flatMap(this::unwatched).toList());
      return good("No change", watched + (others.isEmpty() ? "" : "; not watched: " + others));
    } else if (left.isEmpty() && !eeg.isEmpty()) {
      return unknown("No alert", "watched: " + eeg);
    }
    return unknown("Not watched", left.isEmpty() ? "there are no stimuli" : left);
  }

  /** A label if it is not watched, or else those of its sites that are not. */
  private Stream<String> unwatched(Label label) {
    return evidence.isWatched(label)
        ? label.sites().stream()
            .filter(site -> !site.watched())
            .map(site -> label.label() + " at " + site.site())
        : Stream.of(label.label());
  }

  private static String withDelay(Label label) {
    // The slowest of its sites counts, since a loss may be of that one alone.
    int delay =
        label.sites().stream()
            .filter(WatchRecord.Site::watched)
            .mapToInt(WatchRecord.Site::expectedDelay)
            .reduce(label.expectedDelay(), Math::max);
    return label.label() + (label.watched() ? " (a loss shows in " + delay + " stimuli)" : "");
  }

  private Optional<AlertRecord> first(Predicate<AlertRecord> wanted) {
    return active.stream().filter(wanted).findFirst();
  }

  /** Lists the first few of some labels, and is empty if there is none. */
  private String names(Predicate<Label> wanted, Function<Label, String> name) {
    return some(evidence.labels.present.stream().filter(wanted).map(name).toList());
  }

  private static Tile good(String word, String detail) {
    return new Tile("good", "✓ " + word, detail);
  }

  private static Tile unknown(String word, String detail) {
    return new Tile("unknown", "○ " + word, detail);
  }

  private static Tile alarm(AlertRecord alert, String detail) {
    return new Tile(alert.priority(), StandingAlerts.title(alert), detail);
  }

  private static String clock(double seconds) {
    long whole = (long) seconds;
    return whole < 3600
        ? format("%d:%02d", whole / 60, whole % 60)
        : format("%d:%02d:%02d", whole / 3600, whole / 60 % 60, whole % 60);
  }
}
