package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.alerts.Alert;
import io.neurodrip.core.alerts.AlertBoard;
import io.neurodrip.core.alerts.AlertKind;
import io.neurodrip.core.alerts.Subject;
import io.neurodrip.core.alerts.Watch;
import java.util.List;
import java.util.Locale;

/** The records of the topics {@code alerts} and {@code watch}. */
public final class AlertRecords {
  private AlertRecords() {}

  public static ObjectNode of(AlertBoard.Change change, Alert alert) {
    return of(alert).put("state", change.name().toLowerCase(Locale.ROOT));
  }

  private static ObjectNode of(Alert alert) {
    Subject subject = alert.subject();
    ObjectNode record =
        Json.object()
            .put("time", alert.time())
            .put("kind", subject.kind().toString())
            .put("class", subject.kind().category())
            .put("priority", alert.priority().toString())
            .put("state", alert.active() ? "raised" : "cleared")
            .put("message", alert.message())
            .put("alert", subject.key())
            .put("raised", alert.raised())
            .put("acknowledged", alert.acknowledged());
    if (subject.atom() >= 0) {
      record.put("atom", subject.atom());
    }
    if (!subject.label().isEmpty()) {
      record.put("label", subject.label());
    }
    if (subject.kind() == AlertKind.ATTENUATION) {
      record.put("side", subject.cause());
    }
    if (!alert.site().isEmpty()) {
      record.put("site", alert.site());
    }
    if (!alert.partOf().isEmpty()) {
      record.put("part_of", alert.partOf());
    }
    if (!alert.channels().isEmpty()) {
      alert.channels().forEach(record.putArray("channels")::add);
    }
    return record;
  }

  /** The standing alerts of one branch of the job. */
  public static ObjectNode standing(String branch, List<Alert> alerts, boolean ended) {
    ObjectNode record = Json.object().put("branch", branch).put("ended", ended);
    alerts.stream().map(AlertRecords::of).forEach(record.putArray("alerts")::add);
    return record;
  }

  public static ObjectNode of(Watch.State state) {
    ObjectNode record =
        Json.object()
            .put("time", state.time())
            .put("dictionary", state.dictionary())
            .put("since", state.since());
    state.progress().forEach(record.putObject("progress")::put);
    state.blind().forEach(record.putArray("blind")::add);
    ArrayNode baselines = record.putArray("baselines");
    for (var usual : state.baselines()) {
      ObjectNode item = baselines.addObject().put("atom", usual.atom()).put("label", usual.label());
      item.put("stimuli", usual.stimuli()).put("alpha", usual.alpha());
      item.put("latency", usual.kernel().mean()).put("jitter", usual.kernel().deviation());
    }
    return record;
  }
}
