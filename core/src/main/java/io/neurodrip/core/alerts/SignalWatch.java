package io.neurodrip.core.alerts;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.internal.RhythmWatch;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.recording.internal.MarkedSpans;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Raises the technical alerts that masks tell of: gaps, bad channels, and too little clean signal.
 * A short fault raises nothing, and one that comes and goes is one alert.
 */
final class SignalWatch {
  private static final double PRESENT_SECONDS = 20;

  /** With no clean signal at all, {@code mostly-masked} does not wait for its whole span. */
  private static final double UNBROKEN_SECONDS = 25;

  private static final double UNBROKEN = 0.95;

  /** Cautery pauses for minutes. A shorter pause is part of the same episode. */
  private static final double PAUSE_SECONDS = 300;

  /** This masked share of the last 20 s keeps an episode going. */
  private static final double FLICKER = 0.25;

  private static final Subject MASKED = Subject.of(AlertKind.MOSTLY_MASKED);

  /** An alert clears when its measure has fallen to this share of what raised it. */
  private static final double CLEARING = 0.4;

  private static final Subject GAP = new Subject(AlertKind.NO_SIGNAL, -1, "", "gap");
  private static final Subject ALL_CHANNELS = new Subject(AlertKind.BAD_CHANNEL, -1, "", "");

  private final AlertBoard board;
  private final Deque<Mask> recent = new ArrayDeque<>();

  /** The last time at which the wall clock had already told of a gap. */
  double announced = Double.NEGATIVE_INFINITY;

  /** When the episode of masks last showed. */
  private double maskedAt = Double.NEGATIVE_INFINITY;

  /**
   * When another alert last explained the masks. Those from before count for no alert of their own.
   */
  private double explainedAt = Double.NEGATIVE_INFINITY;

  /** Whether the standing episode of masks has had a clean stretch. */
  private boolean hasPaused;

  /** When a channel was last bad, and when the alert of one last cleared. */
  private double badAt = Double.NEGATIVE_INFINITY;

  private double goodAgainAt = Double.NEGATIVE_INFINITY;

  SignalWatch(AlertBoard board) {
    this.board = board;
  }

  /** Takes the masks that have begun since the last call. */
  void advance(List<Mask> begun, double now) {
    double span = 2 * board.rules.get(Limit.CHANNEL_SECONDS);
    double gapSpan = board.rules.get(Limit.SIGNAL_SECONDS);
    recent.addAll(begun);
    double maskedSpan = board.rules.get(Limit.MASKED_SECONDS);
    recent.removeIf(
        mask ->
            mask.end() <= now - Math.max(Math.max(PRESENT_SECONDS, maskedSpan), span)
                && !(isGap(mask) && mask.end() > now - gapSpan));
    if (share(now, gapSpan, mask -> isGap(mask) && !isAnnounced(mask) && !isMarked(mask)) > 0.99) {
      board.raise(
          GAP, now, AlertBoard.say("no samples for the last %.0f s of the recording", gapSpan));
    } else if (share(now, 2, SignalWatch::isGap) == 0) {
      board.clear(GAP, now, "samples are back");
    }
    watchLeads(now, span / 2);
    watchMasks(now, maskedSpan);
    if (share(now, span, mask -> true) < 0.5) {
      watchChannels(now, span);
    }
  }

  private boolean isAnnounced(Mask mask) {
    return isGap(mask) && announced >= mask.onset() - 1 && announced <= mask.end();
  }

  /** The samples of a span that a file marks as bad are sent as missing, though they came. */
  private boolean isMarked(Mask gap) {
    return recent.stream()
        .anyMatch(
            mask ->
                mask.reason().equals(MarkedSpans.REASON)
                    && mask.onset() < gap.end()
                    && mask.end() > gap.onset());
  }

  double masked(double now) {
    return share(now, PRESENT_SECONDS, mask -> true);
  }

  private void watchLeads(double now, double span) {
    Predicate<Mask> isDead =
        mask ->
            mask.reason().equals(MaskReason.FLAT.label())
                || mask.reason().equals(MaskReason.SATURATED.label());
    double dead = share(now, span, isDead);
    if (dead >= UNBROKEN) {
      board.raise(
          ALL_CHANNELS,
          now,
          AlertBoard.say(
              "most channels have been flat, shorted or clipped for %.0f s; check the leads. A brain with no activity at all looks the same",
              span),
          "",
          AlertKind.Priority.MEDIUM);
    } else if (dead < CLEARING / 2) {
      board.clear(ALL_CHANNELS, now, "most channels have a signal again");
    }
  }

  private void watchMasks(double now, double span) {
    double limit = board.rules.get(Limit.MASKED_SHARE);

    String whole =
        Stream.of(GAP, ALL_CHANNELS)
            .filter(board::isActive)
            .map(Subject::key)
            .findFirst()
            .orElse(
                board.episodes.cause().equals(RhythmWatch.SUBJECT.key())
                    ? board.episodes.cause()
                    : "");
    String partOf =
        board.standing().stream()
            .filter(alert -> alert.active() && alert.subject().equals(MASKED))
            .map(Alert::partOf)
            .findFirst()
            .orElse("");
    if (!partOf.isEmpty() && whole.isEmpty()) {
      board.clear(MASKED, now, "the cause of the masks is over");
    }
    explainedAt = whole.isEmpty() ? explainedAt : now;
    Predicate<Mask> counts =
        mask -> !isAnnounced(mask) && (!whole.isEmpty() || mask.onset() > explainedAt);
    double unbroken = Math.min(span, UNBROKEN_SECONDS);
    double judged = share(now, unbroken, counts) > Math.max(limit, UNBROKEN) ? unbroken : span;
    double masked = share(now, judged, counts);
    // A lead that comes off as noise must be heard, though an earlier episode still stands.
    if (hasPaused && share(now, UNBROKEN_SECONDS, counts) == 1) {
      board.clear(MASKED, now, "the masks have become unbroken");
    }
    hasPaused = board.isActive(MASKED) && (hasPaused || masked(now) <= Math.min(limit, FLICKER));
    if (masked > limit) {
      board.raiseAsPartOf(
          whole,
          MASKED,
          now,
          AlertBoard.say(
              "%.0f%% of the last %.0f s is masked; responses cannot be judged meanwhile",
              100 * masked, judged));
    }
    if (masked(now) > Math.min(limit, FLICKER)) {
      maskedAt = now;
    } else if (now >= maskedAt + PAUSE_SECONDS) {
      board.clear(
          MASKED,
          now,
          AlertBoard.say("little has been masked for %.0f minutes", PAUSE_SECONDS / 60));
    }
  }

  /** The end of a mask of all channels that has already lasted so long; otherwise now. */
  double steadyUntil(double now, double seconds) {
    return recent.stream()
        .filter(mask -> mask.coversAllChannels() && mask.onset() < now - seconds)
        .mapToDouble(Mask::end)
        .reduce(now, Math::max);
  }

  private static boolean isGap(Mask mask) {
    return mask.reason().equals(MaskReason.GAP.label());
  }

  private double share(double now, double span, Predicate<Mask> counts) {
    return recent.isEmpty()
        ? 0
        : Math.max(
            0,
            1
                - Seconds.rounded(
                    new ObservedTime(now - span, now, recent.stream().filter(counts).toList())
                            .total()
                        / span));
  }

  /**
   * Channels that go bad together share an alert, which clears when all of them are good. Those
   * that follow soon are part of it.
   */
  private void watchChannels(double now, double span) {
    Map<String, Double> seconds = new LinkedHashMap<>();
    Map<String, String> reasons = new HashMap<>();
    for (Mask mask : recent) {
      for (String channel : mask.channels()) {
        seconds.merge(
            channel,
            Math.max(0, Math.min(now, mask.end()) - Math.max(now - span, mask.onset())),
            Double::sum);
        reasons.put(
            channel,
            isGap(mask)
                ? "missing"
                : mask.reason().equals(MaskReason.OUTLIER.label()) ? "jumping" : mask.reason());
      }
    }
    List<String> bad =
        seconds.keySet().stream()
            .filter(channel -> seconds.getOrDefault(channel, 0.0) >= span / 2)
            .collect(Collectors.toCollection(ArrayList::new));
    String whole = board.isActive(MASKED) && !hasPaused ? MASKED.key() : "";
    badAt = bad.isEmpty() ? badAt : now;
    for (Alert alert : board.standing()) {
      if (alert.active()
          && alert.subject().kind() == AlertKind.BAD_CHANNEL
          && !alert.channels().isEmpty()) {
        bad.removeAll(alert.channels());
        whole =
            alert.partOf().isEmpty() && now < alert.raised() + span ? alert.subject().key() : whole;
        // A fault that has come back is expected to flicker.
        boolean waits =
            alert.raised() > goodAgainAt
                && alert.raised() < goodAgainAt + PAUSE_SECONDS
                && now < badAt + PAUSE_SECONDS;
        if (!waits
            && alert.channels().stream()
                .allMatch(channel -> seconds.getOrDefault(channel, 0.0) < CLEARING * span / 2)) {
          board.clear(
              alert.subject(), now, BadInputException.some(alert.channels()) + ": good again");
          goodAgainAt = now;
        }
      }
    }
    if (!bad.isEmpty()) {
      board.raise(
          new Subject(AlertKind.BAD_CHANNEL, -1, "", bad.get(0)),
          now,
          AlertBoard.say(
              "%s: %s for %.0f of the last %.0f s",
              BadInputException.some(bad),
              bad.stream().map(reasons::get).distinct().collect(Collectors.joining(" or ")),
              span / 2,
              span),
          bad,
          whole);
    }
  }

  void transfer(StateTransfer state) {
    Mask.transfer(state, recent);
    announced = state.real(announced);
    if (state.version() >= 3) {
      maskedAt = state.real(maskedAt);
      hasPaused = state.flag(hasPaused);
      badAt = state.real(badAt);
      goodAgainAt = state.real(goodAgainAt);
      explainedAt = state.real(explainedAt);
    }
  }
}
