package io.neurodrip.core.responses;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.Span;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One place at which the response to a label is recorded.
 *
 * @param channels each a channel's name, or two with a hyphen for their difference
 * @param peak where its peak lies; of a muscle, where its potential lies
 * @param peakName such as N20; if it begins with N or P and a digit, the peak has that sign
 * @param band null to follow from the epoch
 * @param epoch null to follow from the peak
 * @param blank is left out around each stimulus, beside the artifact that is found unasked
 * @param limits changes to the alert rules, for this site alone
 */
public record Site(
    String label,
    String name,
    Kind kind,
    List<String> channels,
    @Nullable Span peak,
    String peakName,
    @Nullable Band band,
    @Nullable Span epoch,
    @Nullable Span blank,
    Map<String, String> limits)
    implements Serializable {

  /** What a site shows. */
  public enum Kind {
    /** An averaged response of the patient's nervous system. */
    EVOKED,
    /** An averaged response below any injury, which shows that the stimulus arrives. */
    CONTROL,
    /** A muscle's potential, in single sweeps. */
    MUSCLE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private static final List<String> LIMITS =
      List.of("response-lost.share", "latency-shift.share", "baseline.stimuli", "baseline.seconds");

  /** The latest end of a muscle's window, in seconds. */
  static final double MAX_MUSCLE_SECONDS = 0.25;

  static final Site BLANK =
      new Site("-", "-", Kind.EVOKED, List.of("-"), null, "", null, null, null, Map.of());

  public Site {
    channels = List.copyOf(channels);
    String complaint = "";
    if (label.isBlank() || name.isBlank()) {
      complaint = "needs a name, and so does its label";
    } else if (channels.isEmpty()) {
      complaint = "needs channels";
    } else if (peak != null && peak.from() < 0) {
      complaint = "has a peak before its stimulus";
    } else if (epoch != null
        && (epoch.to() <= 0
            || (peak != null && (peak.from() < epoch.from() || peak.to() > epoch.to())))) {
      complaint = "needs an epoch that ends after the stimulus and holds its peak";
    } else if (blank != null && peak != null && blank.to() >= peak.to()) {
      complaint = "has a blank that hides its peak";
    } else if (kind == Kind.MUSCLE && band != null) {
      complaint = "is a muscle, whose sweeps are not filtered, so it takes no band";
    } else if (kind == Kind.MUSCLE
        && Stream.of(peak, epoch)
            .anyMatch(span -> span != null && span.to() > MAX_MUSCLE_SECONDS)) {
      complaint = "is a muscle, whose sweep ends by 0.25 s; times are in seconds";
    }
    try {
      limits = new AlertRules(limits, false).changes();
    } catch (BadInputException e) {
      complaint = "has a wrong limit: " + e.getMessage();
    }
    if (complaint.isEmpty() && !LIMITS.containsAll(limits.keySet())) {
      complaint = "can have only the limits " + String.join(", ", LIMITS);
    }
    if (!complaint.isEmpty()) {
      throw error(label, name, complaint);
    }
  }

  BadInputException error(String complaint) {
    return error(label, name, complaint);
  }

  private static BadInputException error(String label, String name, String complaint) {
    return new BadInputException("the protocol's site " + name + " of " + label + " " + complaint);
  }

  /** The recording's rules, with this site's limits. */
  AlertRules rules(AlertRules general) {
    Map<String, String> changes = new TreeMap<>(general.changes());
    changes.putAll(limits);
    return new AlertRules(changes, general.live());
  }

  /** The sign of its peak, or 0 if its name tells none. */
  int polarity() {
    return peakName.matches("[Nn]\\d.*") ? -1 : peakName.matches("[Pp]\\d.*") ? 1 : 0;
  }

  /** With no epoch, the span leaves room for the trough after the peak, and for a delay. */
  Timescale timescale(double sfreq) {
    Span span = epoch != null ? epoch : AverageSettings.DEFAULTS.epoch();
    if (epoch == null && peak != null) {
      double width = peak.to() - peak.from();
      span = new Span(Math.max(0, peak.from() - width / 2), Math.min(10, peak.to() + width));
    }
    Band passed = band != null ? band : AverageSettings.DEFAULTS.band();
    return Timescale.of(
            new AverageSettings(
                List.of(), passed, span, null, null, AverageSettings.DEFAULTS.trials()),
            sfreq)
        .stream()
        .findFirst()
        .orElseThrow(
            () ->
                error(
                    "spans too few samples at "
                        + BadInputException.plain(sfreq)
                        + " Hz, or too few cycles of its band; give a wider peak or epoch, in seconds"));
  }

  Site transfer(StateTransfer state) {
    return new Site(
        state.text(label),
        state.text(name),
        state.constant(kind),
        state.texts(channels),
        Span.transfer(state, peak),
        state.text(peakName),
        state.flag(band != null)
            ? new Band(
                state.real(band == null ? 0 : band.low()),
                state.real(band == null ? 1 : band.high()))
            : null,
        Span.transfer(state, epoch),
        Span.transfer(state, blank),
        new AlertRules(limits, false).transfer(state).changes());
  }
}
