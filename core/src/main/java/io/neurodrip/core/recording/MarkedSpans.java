package io.neurodrip.core.recording;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.apiguardian.api.API;

/** Time that a person or a program has marked as bad, as MNE's {@code BAD_…} annotations do. */
@API(status = API.Status.INTERNAL)
public final class MarkedSpans {
  /** The reason of their masks. */
  public static final String REASON = "marked";

  /** A mark with no duration still spoils the trials around it. */
  private static final double LEAST_SECONDS = 0.01;

  private static final int CAPACITY = 20_000;
  private static final Pattern CAPITALS =
      Pattern.compile("(?s)(Comment/)?BAD([^A-Z].*)?|Bad Interval/.*");
  private static final Pattern ANY_CASE = Pattern.compile("(?s)(Comment/)?(?i:bad)([^a-z].*)?");

  private final List<Mask> spans = new ArrayList<>();

  /** A condition may be called bad too, so in small letters only what lasts is such a mark. */
  public static boolean isOne(String label, double duration) {
    return CAPITALS.matcher(label).matches() || (duration > 0 && ANY_CASE.matcher(label).matches());
  }

  /** A duration that is NaN counts as none. */
  public static Mask mask(double onset, double duration) {
    return new Mask(
        Math.max(0, onset),
        Math.max(0, onset + (duration > LEAST_SECONDS ? duration : LEAST_SECONDS)),
        REASON,
        List.of());
  }

  /** Returns whether it is new. */
  public boolean add(Mask span) {
    if (spans.size() == CAPACITY) {
      throw new BadInputException(CAPACITY + " bad spans are already waiting for their samples");
    }
    return !spans.contains(span) && spans.add(span);
  }

  public boolean overlap(double from, double to) {
    for (Mask span : spans) {
      if (meets(span, from, to)) {
        return true;
      }
    }
    return false;
  }

  /** The marked spans that overlap the time between two moments, in seconds. */
  public List<Mask> between(double from, double to) {
    return spans.stream().filter(span -> meets(span, from, to)).toList();
  }

  private static boolean meets(Mask span, double from, double to) {
    return span.onset() < to && span.end() > from;
  }

  public void forgetBefore(double time) {
    spans.removeIf(span -> span.end() < time);
  }

  public void transfer(StateTransfer state) {
    Mask.transfer(state, spans);
  }
}
