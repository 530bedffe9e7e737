package io.neurodrip.core.alerts;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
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

/**
 * Raises the technical alerts that masks tell of: gaps, bad channels, and too little clean signal.
 */
final class SignalWatch {
  private static final double MASKED_SECONDS = 20;

  /** An alert clears when its measure has fallen to this share of what raised it. */
  private static final double CLEARING = 0.4;

  private static final Subject GAP = new Subject(AlertKind.NO_SIGNAL, -1, "", "gap");
  private static final Subject ALL_CHANNELS = new Subject(AlertKind.BAD_CHANNEL, -1, "", "");

  private final AlertBoard board;
  private final Deque<Mask> recent = new ArrayDeque<>();

  /** The last time at which the wall clock had already told of a gap. */
  double announced = Double.NEGATIVE_INFINITY;

  SignalWatch(AlertBoard board) {
    this.board = board;
  }

  /** Takes the masks that have begun since the last call. */
  void advance(List<Mask> begun, double now) {
    double span = 2 * board.rules.get(Limit.CHANNEL_SECONDS);
    double gapSpan = board.rules.get(Limit.SIGNAL_SECONDS);
    recent.addAll(begun);
    recent.removeIf(
        mask ->
            mask.end() <= now - Math.max(MASKED_SECONDS, span)
                && !(isGap(mask) && mask.end() > now - gapSpan));
    double masked = share(now, MASKED_SECONDS, mask -> true);
    double limit = board.rules.get(Limit.MASKED_SHARE);
    decide(
        Subject.of(AlertKind.MOSTLY_MASKED),
        now,
        masked > limit,
        masked < CLEARING * limit,
        AlertBoard.say("%.0f%% of the last %.0f s is masked", 100 * masked, MASKED_SECONDS),
        "; responses cannot be judged meanwhile");
    if (share(
            now,
            gapSpan,
            mask -> isGap(mask) && (announced < mask.onset() - 1 || announced > mask.end()))
        > 0.99) {
      board.raise(
          GAP, now, AlertBoard.say("no samples for the last %.0f s of the recording", gapSpan));
    } else if (share(now, 2, SignalWatch::isGap) == 0) {
      board.clear(GAP, now, "samples are back");
    }
    double dead =
        share(
            now,
            span,
            mask ->
                mask.reason().equals(MaskReason.FLAT.label())
                    || mask.reason().equals(MaskReason.SATURATED.label()));
    decide(
        ALL_CHANNELS,
        now,
        dead >= 0.5,
        dead < CLEARING / 2,
        AlertBoard.say(
            "most channels were flat or clipped for %.0f of the last %.0f s", dead * span, span),
        "; check the leads");
    if (share(now, span, mask -> true) < 0.5) {
      watchChannels(now, span);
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

  private void decide(
      Subject subject, double now, boolean raises, boolean clears, String evidence, String advice) {
    if (raises) {
      board.raise(subject, now, evidence + advice);
    } else if (clears) {
      board.clear(subject, now, evidence);
    }
  }

  /** Channels that go bad together share an alert, which clears when all of them are good. */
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
    for (Alert alert : board.standing()) {
      if (alert.active() && !alert.channels().isEmpty()) {
        bad.removeAll(alert.channels());
        if (alert.channels().stream()
            .allMatch(channel -> seconds.getOrDefault(channel, 0.0) < CLEARING * span / 2)) {
          board.clear(
              alert.subject(), now, BadInputException.some(alert.channels()) + ": good again");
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
          bad);
    }
  }

  void transfer(StateTransfer state) {
    Mask.transfer(state, recent);
    announced = state.real(announced);
  }
}
