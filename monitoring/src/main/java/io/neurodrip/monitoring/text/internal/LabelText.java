package io.neurodrip.monitoring.text.internal;

import io.neurodrip.core.responses.internal.ResponseFit;
import io.neurodrip.core.responses.internal.Standing;
import io.neurodrip.monitoring.text.Terminal;
import java.util.ArrayList;
import java.util.List;

/** Each label's own response in words: whether there is one, and whether it is watched. */
public final class LabelText {
  /** Under this p, a response is said to be there. */
  private static final double FOUND = 0.01;

  private LabelText() {}

  public static boolean responds(ResponseFit fit) {
    return fit.estimate().p() < FOUND;
  }

  /** A line per label under a heading, or nothing if there is no label. */
  public static String table(List<ResponseFit> fits) {
    List<List<String>> rows =
        new ArrayList<>(
            List.of(List.of("stimulus", "count", "response", "latency (s)", "d′", "at the end")));
    for (ResponseFit fit : fits) {
      double p = fit.estimate().p();
      String alert = fit.standing().alert();
      rows.add(
          List.of(
              fit.label(),
              Integer.toString(fit.stimuli()),
              Double.isNaN(p)
                  ? "cannot tell"
                  : (responds(fit) ? "yes" : "not found")
                      + (p < 1e-4 ? ", p < 0.0001" : Terminal.format(", p = %.4f", p)),
              number("%.3f", fit.estimate().latency()),
              number("%.1f", responds(fit) ? fit.standing().clarity() : Double.NaN),
              alert.isEmpty()
                  ? of(fit.standing())
                  : "watched: " + alert.substring(0, alert.indexOf('/')) + " is raised"));
    }
    return fits.isEmpty() ? "" : Terminal.table(rows) + "\n";
  }

  private static String number(String pattern, double value) {
    return Double.isNaN(value) ? "-" : Terminal.format(pattern, value);
  }

  public static String of(Standing standing) {
    return standing.watched()
        ? Terminal.format(
            "watched: a loss would show within about %.0f stimuli", standing.expectedDelay())
        : "not watched: " + standing.reason();
  }
}
