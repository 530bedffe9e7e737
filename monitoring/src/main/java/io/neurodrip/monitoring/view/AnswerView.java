package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.AnswerRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.monitoring.text.AnswerText;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * The answers over the whole recording so far, each with its sentences and its picture; and the
 * atoms' part in them, over the last fit.
 */
final class AnswerView {
  private JsonNode whole = Json.object();
  private AnswerRecord read = Binding.read(whole, AnswerRecord.class);

  /**
   * Takes a {@code watch} record of the branch that cuts trials, and returns whether the answers
   * have changed.
   */
  boolean add(JsonNode watch) {
    JsonNode next = watch.has("experiment") ? watch.path("experiment") : Json.object();
    boolean isNew = !next.equals(whole);
    whole = next;
    read = isNew ? Binding.read(whole, AnswerRecord.class) : read;
    return isNew;
  }

  JsonNode whole() {
    return whole;
  }

  /** The rhythm of a label whose loss would raise an alert. */
  Optional<AnswerRecord.Rhythm> watchedRhythm(String label) {
    return read.rhythms().stream()
        .filter(one -> one.watched() && one.label().equals(label))
        .findFirst();
  }

  /** For the page, with an intensities record as the last fit. */
  ObjectNode toJson(JsonNode fit) {
    ObjectNode json = Json.object();
    json.putArray("channels").addAll(Json.list(whole, "channels"));
    ArrayNode cards = json.putArray("cards");
    AnswerRecord fitted = Binding.read(fit, AnswerRecord.class);
    for (int i = 0; i < read.contrasts().size(); i++) {
      AnswerRecord.Contrast contrast = read.contrasts().get(i);
      Stream<String> atoms =
          fitted.contrasts().stream()
              .filter(one -> one.labels().equals(contrast.labels()))
              .flatMap(AnswerText::ofAtoms);
      add(cards, "contrasts", i, AnswerText.of(contrast).stream(), atoms);
    }
    for (int i = 0; i < read.covariates().size(); i++) {
      AnswerRecord.Covariate slope = read.covariates().get(i);
      Stream<String> atoms =
          fitted.covariates().stream()
              .filter(
                  one ->
                      one.atom() >= 0
                          && AnswerText.isShown(one)
                          && one.label().equals(slope.label())
                          && one.name().equals(slope.name()))
              .map(AnswerText::of);
      add(cards, "covariates", i, Stream.of(AnswerText.of(slope)), atoms);
    }
    for (int i = 0; i < read.rhythms().size(); i++) {
      if (AnswerText.isShown(read.rhythms().get(i))) {
        add(
            cards,
            "rhythms",
            i,
            Stream.of(AnswerText.of(read.rhythms().get(i), read)),
            Stream.empty());
      }
    }
    return json;
  }

  private void add(
      ArrayNode cards, String list, int index, Stream<String> sentences, Stream<String> ofAtoms) {
    ObjectNode card =
        cards.addObject().put("kind", list).setAll((ObjectNode) whole.path(list).get(index));
    sentences.forEach(card.putArray("sentences")::add);
    ofAtoms.forEach(card.putArray("atoms")::add);
  }
}
