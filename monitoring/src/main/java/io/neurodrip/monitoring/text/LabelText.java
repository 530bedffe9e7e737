package io.neurodrip.monitoring.text;

import io.neurodrip.core.responses.Estimate;
import io.neurodrip.core.responses.ResponseFit;
import io.neurodrip.core.responses.Standing;
import java.util.List;
import org.apiguardian.api.API;

/** Each label's own response in words: whether there is one, and whether it is watched. */
@API(status = API.Status.INTERNAL)
public final class LabelText {
  /** A response is said to be there if its p is under this. */
  public static final double FOUND_BELOW_P = Estimate.FOUND_BELOW_P;

  private LabelText() {}

  public static boolean responds(ResponseFit fit) {
    return fit.estimate().p() < FOUND_BELOW_P;
  }

  /** A line per label under a heading, or nothing if there is no label. */
  public static String table(List<ResponseFit> fits) {
    Table table =
        new Table("stimulus", "count", "response", "settled", "latency (s)", "d′", "at the end");
    for (ResponseFit fit : fits) {
      double p = fit.estimate().p();

      String alert = fit.standing().alert();
      table.add(
          fit.label(),
          fit.stimuli(),
          Double.isNaN(p) ? "cannot tell" : (responds(fit) ? "yes, " : "not found, ") + chance(p),
          settling(fit.settledAfter(), fit.moreTrials()),
          number("%.3f", fit.estimate().latency()),
          number("%.1f", responds(fit) ? fit.standing().clarity() : Double.NaN),
          alert.isEmpty()
              ? of(fit.standing())
              : "watched: " + alert.substring(0, alert.indexOf('/')) + " is raised");
    }
    return fits.isEmpty() ? "" : table.text() + "\n";
  }

  static String chance(double p) {
    return p < 1e-4 ? "p < 0.0001" : Terminal.format("p = %.4f", p);
  }

  private static String settling(int after, int more) {
    return after >= 0 ? "after " + after : more > 0 ? "in about " + more + " more" : "no";
  }

  static String number(String pattern, double value) {
    return Double.isNaN(value) ? "-" : Terminal.format(pattern, value);
  }

  public static String of(Standing standing) {
    return of(standing.reason(), standing.expectedDelay());
  }

  /** Says why a label is not watched, or how soon a loss would show if the reason is empty. */
  public static String of(String reason, double expectedDelay) {
    return reason.isEmpty()
        ? Terminal.format("watched: a loss would show within about %.0f stimuli", expectedDelay)
        : "not watched: " + reason;
  }
}
