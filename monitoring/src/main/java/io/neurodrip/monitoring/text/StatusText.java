package io.neurodrip.monitoring.text;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.wire.AlertRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Status;
import org.apiguardian.api.API;

/** A recording's status in words. */
public final class StatusText {
  private StatusText() {}

  public static String of(Status status) {
    if (status instanceof Status.Calibrating calibrating) {
      return calibrating.learning() ? "learning a dictionary" : "collecting signal to learn from";
    } else if (status instanceof Status.Coding coding) {
      String from = coding.sample() > 0 ? " from sample " + coding.sample() : "";
      return "coding with dictionary " + coding.dictionary() + from + " on " + coding.kernels();
    } else if (status instanceof Status.Published published) {
      return published.dictionary() + " was published";
    } else if (status instanceof Status.Refused refused) {
      return "does not take " + refused.dictionary() + ": " + refused.message();
    } else if (status instanceof Status.Notice notice) {
      return notice.message();
    } else if (status instanceof Status.Failed failed) {
      return "cannot be coded: " + failed.message();
    }
    Status.Finished finished = (Status.Finished) status;
    long activations = finished.counts().getOrDefault("activations", 0L);
    // Another operator says that a take has failed, and its record may come after this one.
    return activations == 0
        ? Terminal.format("ended after %.1f s, with no activations", finished.duration())
        : Terminal.format(
            "finished after %.1f s, with %d activations", finished.duration(), activations);
  }

  /** An alert's record in one line. */
  public static String ofAlert(JsonNode alert) {
    return of(Binding.read(alert, AlertRecord.class));
  }

  /** An alert in one line. */
  @API(status = API.Status.INTERNAL)
  public static String of(AlertRecord alert) {
    String part = alert.partOf().isEmpty() ? "" : ", as part of " + alert.partOf();
    return Terminal.format(
        "%s %s at %.0f s%s: %s", alert.kind(), alert.state(), alert.time(), part, alert.message());
  }
}
