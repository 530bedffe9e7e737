package io.neurodrip.core.alerts;

import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.state.StateTransfer;
import java.util.List;
import java.util.function.Predicate;

/**
 * Reports what only the coder's masks tell: too little clean signal, and noisy channels. A short
 * fault is no verdict, and one that comes and goes is one.
 */
final class MaskWatch {
  private static final Subject MASKED = Subject.of(AlertKind.MOSTLY_MASKED);
  private static final double PRESENT_SECONDS = 20;

  /** With almost no clean signal for this long, it does not wait for the rule's whole span. */
  private static final double UNBROKEN_SECONDS = 25;

  static final double UNBROKEN_SHARE = 0.95;

  /** Cautery pauses for minutes. A shorter pause is part of the same episode. */
  private static final double PAUSE_SECONDS = 300;

  /** This masked share of the last 20 s keeps an episode going. */
  private static final double FLICKER = 0.25;

  final RecentMasks recent = new RecentMasks();
  private final AlertBoard board;
  private final BadChannelWatch noisy;

  /** When the episode of masks last showed. */
  private double maskedAt = Double.NEGATIVE_INFINITY;

  /**
   * When another alert last explained the masks. Those from before count for no alert of their own.
   */
  private double explainedAt = Double.NEGATIVE_INFINITY;

  /** Whether the standing episode of masks has had a clean stretch. */
  private boolean hasPaused;

  MaskWatch(AlertBoard board) {
    this.board = board;
    noisy = new BadChannelWatch(board, true);
  }

  /** Takes the masks that have begun since the last call. */
  void advance(List<Mask> begun, double now) {
    double span = board.switches.rulesAt(now).get(Limit.MASKED_SECONDS);
    double limit = board.switches.rulesAt(now).get(Limit.MASKED_SHARE);
    recent.advance(begun, now, Math.max(Math.max(PRESENT_SECONDS, span), noisy.span(now)));
    boolean isExplained =
        !recent.masks.isEmpty() && board.explains(Observation.AS_TOLD.of(MASKED, now, ""));
    if (!isExplained && !board.standsAlone(MASKED)) {
      board.report(Observation.MASKS_EXPLAINED.of(MASKED, now));
    }
    explainedAt = isExplained ? now : explainedAt;
    Predicate<Mask> counts =
        mask ->
            !RecentMasks.isAnnounced(mask, board) && (isExplained || mask.onset() > explainedAt);
    double unbroken = Math.min(span, UNBROKEN_SECONDS);
    double judged =
        recent.share(now, unbroken, counts) > Math.max(limit, UNBROKEN_SHARE) ? unbroken : span;
    double masked = recent.share(now, judged, counts);
    // A lead that comes off as noise must be heard, though an earlier episode still stands.
    if (hasPaused && recent.share(now, UNBROKEN_SECONDS, counts) == 1) {
      board.report(Observation.MASKS_UNBROKEN.of(MASKED, now));
    }
    boolean goesOn = masked(now) > Math.min(limit, FLICKER);
    hasPaused = board.isActive(MASKED) && (hasPaused || !goesOn);
    if (masked > limit) {
      board.report(Observation.MASKED.of(MASKED, now, 100 * masked, judged));
    }
    maskedAt = goesOn ? now : maskedAt;
    if (now >= maskedAt + PAUSE_SECONDS) {
      board.report(Observation.MASKS_OVER.of(MASKED, now, PAUSE_SECONDS / 60));
    }
    noisy.advance(recent, now);
  }

  /** The masked share of the last 20 s. */
  double masked(double now) {
    return recent.share(now, PRESENT_SECONDS, mask -> true);
  }

  /** The end of a mask of all channels that has already lasted so long; otherwise now. */
  double steadyUntil(double now, double seconds) {
    return recent.masks.stream()
        .filter(mask -> mask.coversAllChannels() && mask.onset() < now - seconds)
        .mapToDouble(Mask::end)
        .reduce(now, Math::max);
  }

  void transfer(StateTransfer state) {
    Mask.transfer(state, recent.masks);
    if (state.version() < 5) {
      double announced = state.real(0);
      board.remember(Subject.of(AlertKind.NO_SIGNAL), announced, announced);
    }
    if (state.version() >= 3) {
      maskedAt = state.real(maskedAt);
      hasPaused = state.flag(hasPaused);
      noisy.transfer(state);
      explainedAt = state.real(explainedAt);
    }
  }
}
