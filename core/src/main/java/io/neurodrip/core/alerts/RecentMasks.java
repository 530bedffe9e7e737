package io.neurodrip.core.alerts;

import io.neurodrip.core.masking.MaskReason;
import io.neurodrip.core.pointprocess.ObservedTime;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Seconds;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;

/** The masks of the last minutes, and the share of a span that some of them cover. */
final class RecentMasks {
  private static final Subject SILENCE = Subject.of(AlertKind.NO_SIGNAL);

  final Deque<Mask> masks = new ArrayDeque<>();

  /** Takes the masks that have begun since the last call, and keeps those of the last seconds. */
  void advance(List<Mask> begun, double now, double keptSeconds) {
    masks.addAll(begun);
    masks.removeIf(mask -> mask.end() <= now - keptSeconds);
  }

  /** The share of the last seconds in which some masks of all channels lie. */
  double share(double now, double seconds, Predicate<Mask> counts) {
    if (masks.isEmpty()) {
      return 0;
    }
    ObservedTime clean =
        new ObservedTime(now - seconds, now, masks.stream().filter(counts).toList());
    return Math.max(0, 1 - Seconds.rounded(clean.total() / seconds));
  }

  static boolean isOf(Mask mask, MaskReason reason) {
    return mask.reason().equals(reason.label());
  }

  /** Whether a mask is a gap that the wall clock has told of already. */
  static boolean isAnnounced(Mask mask, AlertBoard board) {
    return isOf(mask, MaskReason.GAP)
        && board.history.between(mask.onset() - 1, mask.end()).stream()
            .anyMatch(alert -> alert.subject().equals(SILENCE));
  }
}
