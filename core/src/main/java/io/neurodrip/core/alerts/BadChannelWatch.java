package io.neurodrip.core.alerts;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * Reports single channels that are masked for much of the time. Channels that go bad together share
 * a verdict, which ends when all of them are good. A fault that comes and goes is one verdict.
 */
final class BadChannelWatch {
  /** A verdict ends when its measure has fallen to this share of what began it. */
  private static final double CLEARING = 0.4;

  /**
   * A fault that comes back within this time is expected to flicker, and must stay away as long.
   */
  private static final double PAUSE_SECONDS = 300;

  private final AlertBoard board;

  /**
   * Whether it is of the channels that the coder finds noisy, and not of those with hard faults.
   */
  private final boolean ofNoise;

  /** When a channel was last bad, and when one was last good again. */
  private double badAt = Double.NEGATIVE_INFINITY;

  private double goodAgainAt = Double.NEGATIVE_INFINITY;

  BadChannelWatch(AlertBoard board, boolean ofNoise) {
    this.board = board;
    this.ofNoise = ofNoise;
  }

  /** The seconds that it looks back. */
  double span(double now) {
    return 2 * board.switches.rulesAt(now).get(Limit.CHANNEL_SECONDS);
  }

  private boolean isOwn(Subject subject) {
    return Sort.of(subject) == (ofNoise ? Sort.NOISY_CHANNELS : Sort.BAD_CHANNELS);
  }

  /** Nothing is told of single channels while all of them are mostly masked. */
  void advance(RecentMasks recent, double now) {
    double span = span(now);
    if (recent.share(now, span, mask -> true) >= 0.5) {
      return;
    }
    Map<String, Double> seconds = new LinkedHashMap<>();
    Map<String, String> reasons = new HashMap<>();
    for (Mask mask : recent.masks) {
      double inside = Math.max(0, Math.min(now, mask.end()) - Math.max(now - span, mask.onset()));
      for (String channel :
          RecentMasks.isOf(mask, MaskReason.NOISY) == ofNoise
              ? mask.channels()
              : List.<String>of()) {
        seconds.merge(channel, inside, Double::sum);
        reasons.put(channel, mask.reason().replace("gap", "missing").replace("outlier", "jumping"));
      }
    }
    List<String> bad = new ArrayList<>(seconds.keySet());
    bad.removeIf(
        channel ->
            seconds.getOrDefault(channel, 0.0) < span / 2
                || board.switches.channelsOff.contains(channel));
    badAt = bad.isEmpty() ? badAt : now;
    for (Condition known : board.conditions(this::isOwn)) {
      Alert alert = known.alert;
      bad.removeAll(alert.channels());
      boolean flickers =
          alert.raised() > goodAgainAt
              && alert.raised() < goodAgainAt + PAUSE_SECONDS
              && now < badAt + PAUSE_SECONDS;
      if (!flickers
          && alert.channels().stream()
              .allMatch(channel -> seconds.getOrDefault(channel, 0.0) < CLEARING * span / 2)) {
        board.report(
            Observation.CHANNELS_GOOD.of(
                alert.subject(), now, BadInputException.some(alert.channels())));
        goodAgainAt = now;
      }
    }
    board.review(this::isOwn, now);
    if (!bad.isEmpty()) {
      Subject subject =
          new Subject(AlertKind.BAD_CHANNEL, -1, "", bad.get(0) + (ofNoise ? Sort.NOISY : ""));
      String why = bad.stream().map(reasons::get).distinct().collect(Collectors.joining(" or "));
      board.report(
          Observation.CHANNELS_BAD
              .of(subject, now, BadInputException.some(bad), why, span / 2, span)
              .on(bad)
              .since(now - span, List.of()));
    }
  }

  void transfer(StateTransfer state) {
    badAt = state.real(badAt);
    goodAgainAt = state.real(goodAgainAt);
  }
}
