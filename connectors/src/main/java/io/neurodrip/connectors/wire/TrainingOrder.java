package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.DecisionRules;
import io.neurodrip.core.decoding.DecoderRecipe;
import io.neurodrip.core.decoding.Trainer;
import io.neurodrip.core.dictionary.Band;
import io.neurodrip.core.epochs.Span;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The record of the topic {@code control} that starts a training in the stream.
 *
 * @param trials after how many the decoder takes over; 0 to wait for a command
 */
@API(status = API.Status.INTERNAL)
public record TrainingOrder(DecoderRecipe recipe, int trials) {
  public TrainingOrder {
    if (trials < 0) {
      throw new BadInputException("the number of trials must be 0 or more, not " + trials);
    }
  }

  public static TrainingOrder from(JsonNode json) {
    List<Double> frequencies = numbers(json, "frequencies");
    String kind = Json.name(json, "kind", frequencies.isEmpty() ? "evoked" : "rhythm");
    if (!kind.matches("evoked|rhythm")) {
      throw Json.wrong(json, "kind", "evoked or rhythm");
    }
    DecisionRules usual = DecisionRules.DEFAULTS;
    return new TrainingOrder(
        new DecoderRecipe(
            DecoderRecipe.Kind.valueOf(kind.toUpperCase(Locale.ROOT)),
            DecoderRecords.names(json, "classes"),
            frequencies,
            DecoderRecords.names(json, "channels"),
            pair(json, "trial", Span::new),
            pair(json, "band", Band::new),
            number(json, "max_shift", Trainer.DEFAULT_SHIFT),
            new DecisionRules(
                number(json, "every", usual.every()),
                number(json, "confidence", usual.confidence()),
                number(json, "certainty", usual.certainty()))),
        (int) number(json, "trials", 0));
  }

  private static double number(JsonNode json, String field, double ifAbsent) {
    return json.hasNonNull(field) ? Json.number(json, field) : ifAbsent;
  }

  private static List<Double> numbers(JsonNode json, String field) {
    if (json.hasNonNull(field)
        && !(json.path(field).isArray()
            && json.path(field).valueStream().allMatch(JsonNode::isNumber))) {
      throw Json.wrong(json, field, "a list of numbers");
    }
    return json.path(field).valueStream().map(JsonNode::asDouble).toList();
  }

  private static <T> @Nullable T pair(
      JsonNode json, String field, BiFunction<Double, Double, T> make) {
    List<Double> two = numbers(json, field);
    if (json.hasNonNull(field) && two.size() != 2) {
      throw Json.wrong(json, field, "two numbers");
    }
    return two.isEmpty() ? null : make.apply(two.get(0), two.get(1));
  }

  public byte[] encode() {
    ObjectNode json =
        Json.object()
            .put("type", "train")
            .put("kind", recipe.kind().toString())
            .put("trials", trials)
            .put("max_shift", recipe.shift());
    recipe.classes().forEach(json.putArray("classes")::add);
    recipe.frequencies().forEach(json.putArray("frequencies")::add);
    recipe.channels().forEach(json.putArray("channels")::add);
    Optional.ofNullable(recipe.trial())
        .ifPresent(trial -> json.putArray("trial").add(trial.from()).add(trial.to()));
    Band band = recipe.band();
    if (band != null) {
      json.putArray("band").add(band.low()).add(Math.min(band.high(), Double.MAX_VALUE));
    }
    DecisionRules rules = recipe.rules();
    json.put("every", rules.every()).put("confidence", rules.confidence());
    return Json.bytes(json.put("certainty", rules.certainty()));
  }
}
