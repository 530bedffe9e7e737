package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.AtomIntensity;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;

/** Results as JSON, without the {@code id} and {@code recording} that every one also carries. */
public final class Results {
  private Results() {}

  /** A whole record. */
  public static ObjectNode identified(String id, String recording, ObjectNode result) {
    return Json.object().put("id", id).put("recording", recording).setAll(result);
  }

  public static ObjectNode of(Activation activation, String dictionary) {
    return Json.object()
        .put("onset", activation.onset())
        .put("atom", activation.atom())
        .put("amplitude", activation.amplitude())
        .put("dictionary", dictionary);
  }

  public static Activation activation(JsonNode record) {
    return new Activation(
        Json.number(record, "onset"),
        record.path("atom").intValue(),
        record.path("amplitude").floatValue());
  }

  public static ObjectNode of(Mask mask) {
    ObjectNode record =
        Json.object()
            .put("onset", mask.onset())
            .put("duration", mask.duration())
            .put("reason", mask.reason());
    if (!mask.coversAllChannels()) {
      mask.channels().forEach(record.putArray("channels")::add);
    }
    return record;
  }

  public static Mask mask(JsonNode record) {
    double onset = Json.number(record, "onset");
    return new Mask(
        onset,
        onset + Json.number(record, "duration"),
        record.path("reason").asText(),
        Json.list(record, "channels").stream().map(JsonNode::asText).toList());
  }

  /** The dictionary is null for activations that came from a table. */
  public static ObjectNode of(Intensities window) {
    Legend legend = window.legend();
    ObjectNode record =
        Json.object()
            .put("dictionary", legend.dictionary().isEmpty() ? null : legend.dictionary())
            .put("start", window.start())
            .put("end", window.end())
            .put("observed", window.observed());
    ArrayNode atoms = record.putArray("atoms");
    for (AtomIntensity atom : window.atoms()) {
      ObjectNode item = atoms.addObject().put("atom", atom.atom()).put("events", atom.events());
      if (!legend.name(atom.atom()).isEmpty()) {
        item.put("name", legend.name(atom.atom()));
      }
      legend
          .seed(atom.atom())
          .ifPresent(
              seed -> item.put("seeded", seed.label()).put("judged_from", atom.judgedFrom()));
      Json.put(item, "baseline", atom.baseline());
      Json.put(item, "nll", atom.nll());
      item.putArray("drivers").addAll(atom.drivers().stream().map(Results::of).toList());
    }
    return record;
  }

  private static ObjectNode of(Response response) {
    ObjectNode item =
        Json.object()
            .put("label", response.label())
            .put("stimuli", response.stimuli())
            .put("kernel", response.kernel());
    Json.put(item, "alpha", response.alpha());
    Json.put(item, "latency", response.latency());
    Json.put(item, "jitter", response.jitter());
    Json.put(item, "p", response.p());
    ObjectNode parameters = item.put("driven", response.driven()).putObject("parameters");
    response.parameters().forEach((name, value) -> Json.put(parameters, name, value));
    return item;
  }
}
