package io.neurodrip.core.epochs;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.io.Serializable;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** Seconds around a stimulus. */
public record Span(double from, double to) implements Serializable {
  private static final double FURTHEST = 10;

  public Span {
    if (!(from < to && from >= -FURTHEST && to <= FURTHEST)) {
      throw new BadInputException(
          "a span is A,B in seconds with -10 <= A < B <= 10, not %s,%s"
              .formatted(BadInputException.plain(from), BadInputException.plain(to)));
    }
  }

  /** Saves a span or the lack of one, or returns the restored one. */
  @API(status = API.Status.INTERNAL)
  public static @Nullable Span transfer(StateTransfer state, @Nullable Span span) {
    return state.flag(span != null)
        ? new Span(state.real(span == null ? 0 : span.from), state.real(span == null ? 1 : span.to))
        : null;
  }
}
