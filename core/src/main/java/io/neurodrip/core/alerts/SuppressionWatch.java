package io.neurodrip.core.alerts;

import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.core.vitals.Trend;
import org.apiguardian.api.API;

/** Reports burst suppression, from the trends' suppression ratio. */
@API(status = API.Status.INTERNAL)
public final class SuppressionWatch {
  private static final Subject SUBJECT = Subject.of(AlertKind.SUPPRESSION);

  /** Burst suppression comes and goes. A shorter pause is part of the same episode. */
  private static final double PAUSE_SECONDS = 180;

  private final AlertBoard board;

  /** When the ratio was last high or unknown; infinite before the first trend. */
  private double suppressedAt = Double.POSITIVE_INFINITY;

  public SuppressionWatch(AlertBoard board) {
    this.board = board;
  }

  /** Takes trends in order. */
  public void add(Trend trend) {
    double limit = board.switches.newestRules().get(Limit.SUPPRESSION_RATIO);
    double ratio = trend.suppressionRatio();
    suppressedAt = ratio < limit / 2 ? Math.min(suppressedAt, trend.time()) : trend.time();
    if (ratio >= limit) {
      board.report(Observation.SUPPRESSED.of(SUBJECT, trend.time(), 100 * ratio));
    } else if (trend.time() >= suppressedAt + PAUSE_SECONDS) {
      board.report(Observation.NOT_SUPPRESSED.of(SUBJECT, trend.time(), 100 * ratio));
    }
  }

  public void transfer(StateTransfer state) {
    suppressedAt = state.real(suppressedAt);
  }
}
