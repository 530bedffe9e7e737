package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.Flash;
import io.neurodrip.core.decoding.Selector;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** The records of decisions and selections, and a stimulus's options. */
@API(status = API.Status.INTERNAL)
public final class DecoderRecords {
  private DecoderRecords() {}

  public static ObjectNode of(DecoderModel.Verdict verdict, List<String> classes, String decoder) {
    ObjectNode record = EpochRecords.of(verdict.decision(), decoder);
    if (verdict.decision().stimulus().label().isEmpty()) {
      record.putNull("label");
    }
    record.putNull("probabilities");
    if (!verdict.decision().isMasked()) {
      ObjectNode probabilities = record.putObject("probabilities");
      IntStream.range(0, classes.size())
          .forEach(k -> probabilities.put(classes.get(k), verdict.probabilities()[k]));
    }
    return record;
  }

  /** Reads a verdict. Its record lacks the evidence, so that is 0. */
  public static DecoderModel.Verdict verdict(JsonNode record) {
    return new DecoderModel.Verdict(
        EpochRecords.decision(record),
        record.path("probabilities").valueStream().mapToDouble(JsonNode::asDouble).toArray(),
        0);
  }

  public static ObjectNode of(Selector.Selection selection, String decoder) {
    return Json.object()
        .put("selection", selection.name().isEmpty() ? null : selection.name())
        .put("choice", selection.choice())
        .put("likeliest", selection.likeliest())
        .put("probability", selection.probability())
        .put("flashes", selection.flashes())
        .put("masked", selection.masked())
        .put("start", selection.start())
        .put("onset", selection.onset())
        .put("decoder", decoder);
  }

  /** The options that a stimulus lit, if its record names any. */
  public static Optional<Flash> flash(JsonNode stimulus) {
    if (!stimulus.hasNonNull("options")) {
      return Optional.empty();
    }
    List<String> options = names(stimulus, "options").stream().distinct().toList();
    if (options.isEmpty() || options.size() > Flash.MAX_OPTIONS) {
      throw Json.wrong(stimulus, "options", "a list of 1 to " + Flash.MAX_OPTIONS + " texts");
    }
    double choices = stimulus.hasNonNull("choices") ? Json.number(stimulus, "choices") : 0;
    if (stimulus.hasNonNull("choices")
        && (choices < Math.max(2, options.size())
            || choices > Flash.MAX_OPTIONS
            || choices % 1 != 0)) {
      throw Json.wrong(
          stimulus, "choices", "the number of all options, up to " + Flash.MAX_OPTIONS);
    }
    return Optional.of(new Flash(options, Json.name(stimulus, "selection", ""), (int) choices));
  }

  /** A list of short texts; empty if it is absent. */
  static List<String> names(JsonNode object, String field) {
    if (object.hasNonNull(field) && !object.path(field).isArray()) {
      throw Json.wrong(object, field, "a list");
    }
    return Json.list(object, field).stream()
        .map(item -> Json.name(Json.object().set(field, item), field))
        .toList();
  }
}
