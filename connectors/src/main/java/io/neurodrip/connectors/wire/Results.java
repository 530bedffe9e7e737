package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.dictionary.Seed;
import io.neurodrip.core.pointprocess.AtomIntensity;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.RateChange;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.pointprocess.Support;
import io.neurodrip.core.pointprocess.Suppression;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.util.Optional;

/** Results as JSON, without the {@code id} and {@code recording} that every one also carries. */
public final class Results {
  /**
   * With more pairs of atom and label, only the driven have details, so that a record fits Kafka.
   */
  private static final int MAX_DETAILED = 2000;

  private Results() {}

  /** A result with its {@code id} and {@code recording}, as it is published. */
  public static ObjectNode identified(String id, String recording, ObjectNode result) {
    return Json.object().put("id", id).put("recording", recording).setAll(result);
  }

  public static ObjectNode of(Activation activation, String dictionary) {
    ObjectNode record =
        Json.object()
            .put("onset", activation.onset())
            .put("atom", activation.atom())
            .put("amplitude", activation.amplitude())
            .put("dictionary", dictionary);
    return activation.duration() > 0 ? record.put("duration", activation.duration()) : record;
  }

  public static Activation activation(JsonNode record) {
    return new Activation(
        Json.number(record, "onset"),
        record.path("atom").intValue(),
        record.path("amplitude").floatValue(),
        record.path("duration").doubleValue());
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

  /** A window's fit. Its {@code dictionary} is null for activations that came from a table. */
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
      Optional<Seed> seed = legend.seed(atom.atom());
      seed.ifPresent(one -> item.put("seeded", one.label()).put("judged_from", atom.judgedFrom()));
      if (legend.since(atom.atom()) > 0) {
        item.put("gained", legend.since(atom.atom()));
      }
      Json.put(item, "baseline", atom.baseline());
      Json.put(item, "nll", atom.nll());
      ObjectNode goodness = item.putObject("goodness");
      Json.put(goodness, "ks", atom.goodness().distance());
      Json.put(goodness, "p", atom.goodness().p());
      ArrayNode drivers = item.putArray("drivers");
      boolean areFew = window.atoms().size() * atom.drivers().size() <= MAX_DETAILED;
      atom.drivers().forEach(response -> drivers.add(of(response, areFew || response.driven())));
    }
    return record;
  }

  private static ObjectNode of(Response response, boolean detailed) {
    ObjectNode item =
        Json.object()
            .put("label", response.label())
            .put("stimuli", response.stimuli())
            .put("kernel", response.kernel().toString());
    if (response.sourceAtom() >= 0) {
      item.put("source_atom", response.sourceAtom());
    }
    Json.put(item, "alpha", response.alpha());
    Json.put(item, "alpha_ci", response.alphaInterval());
    Json.put(item, "latency", response.latency());
    Json.put(item, "latency_ci", response.latencyInterval());
    Json.put(item, "jitter", response.jitter());
    Json.put(item, "p", response.p());
    ObjectNode parameters = item.put("driven", response.driven()).putObject("parameters");
    response.parameters().forEach((name, value) -> Json.put(parameters, name, value));
    Suppression suppression = response.suppression();
    item.set(
        "suppression",
        suppression != null && (detailed || suppression.found()) ? of(suppression) : null);
    return detailed ? withDetails(item, response) : item;
  }

  private static ObjectNode of(Suppression fall) {
    ObjectNode item = Json.object();
    Json.put(item, "share", fall.share());
    Json.put(item, "share_ci", fall.shareInterval());
    item.put("from", fall.from())
        .put("to", fall.to())
        .put("p", fall.p())
        .put("found", fall.found());
    Suppression.Rebound rise = fall.rebound();
    if (rise != null) {
      Json.put(
          item.putObject("rebound").put("from", rise.from()).put("to", rise.to()),
          "share",
          rise.share());
    }
    return item;
  }

  private static ObjectNode withDetails(ObjectNode item, Response response) {
    Support support = response.histogram().support();
    ObjectNode histogram = item.putObject("histogram");
    ArrayNode bins =
        histogram.put("from", support.from()).put("to", support.to()).putArray("rates");
    for (double rate : response.histogram().rates()) {
      bins.add(Double.isNaN(rate) ? null : Double.valueOf(Math.rint(rate * 1000) / 1000));
    }
    if (response.sourceAtom() < 0) {
      ObjectNode rates = item.putObject("rates");
      Json.put(rates, "before", response.rates().before());
      put(rates, "during", response.rates().during());
      put(rates, "after", response.rates().after());
    }
    return item;
  }

  private static void put(ObjectNode rates, String name, RateChange.Period period) {
    Json.put(rates, name, period.rate());
    Json.put(rates, name + "_change", period.change());
    Json.put(rates, name + "_change_ci", period.interval());
  }
}
