package io.neurodrip.monitoring.text.internal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.internal.Accuracy;
import io.neurodrip.core.decoding.internal.DecoderModel;
import io.neurodrip.core.decoding.internal.EvokedScorer;
import io.neurodrip.core.decoding.internal.Scorer;
import io.neurodrip.core.decoding.internal.TrainingSet;
import io.neurodrip.monitoring.text.DecoderText;
import io.neurodrip.monitoring.text.Terminal;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** How well a decoder of any kind does. One of two evoked classes is shown beside a plain SVM. */
public final class ModelText {
  private ModelText() {}

  public static String of(TrainingSet.Outcome outcome) {
    if (outcome.details() != null) {
      return DecoderText.of(outcome.details());
    }
    Scorer scorer = outcome.model().scorer();
    if (outcome.counts().length == 0) {
      return Terminal.safe(
              "Made decoder "
                  + scorer.id()
                  + " with no training. It answers "
                  + String.join(", ", scorer.classes())
                  + ".")
          + "\n";
    }
    String counts =
        IntStream.range(0, outcome.counts().length)
            .mapToObj(k -> outcome.counts()[k] + " of " + scorer.classes().get(k))
            .collect(Collectors.joining(", "));
    return Terminal.safe("Trained decoder " + scorer.id() + " on these trials: " + counts + ".")
        + "\nCross-validated: "
        + of(outcome.accuracy())
        + ". Judge it by decode on other recordings.\n";
  }

  private static String of(Accuracy accuracy) {
    return Stream.of(
            Double.isNaN(accuracy.auc()) ? "" : Terminal.format("AUC %.3f", accuracy.auc()),
            Double.isNaN(accuracy.balanced())
                ? ""
                : Terminal.format("balanced accuracy %.1f%%", 100 * accuracy.balanced()))
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(", "));
  }

  /** A record of the topic {@code training}. */
  public static String ofTraining(JsonNode record) {
    String state = record.path("state").asText();
    String message = record.path("message").asText();
    if (state.matches("failed|refused")) {
      return message;
    }
    JsonNode score =
        state.equals("done")
            ? record
            : record.path("scores").path(record.path("scores").size() - 1);
    List<String> parts = new ArrayList<>();
    parts.add(
        record
            .path("trials")
            .propertyStream()
            .map(count -> count.getValue() + " of " + count.getKey())
            .collect(Collectors.joining(", ")));
    parts.add(
        of(
            new Accuracy(
                Json.optionalNumber(score, "auc"), Json.optionalNumber(score, "accuracy"))));
    if (!record.path("other_labels").isEmpty()
        && record.path("trials").valueStream().anyMatch(count -> count.asInt() == 0)) {
      parts.add(
          "a class has no trial yet, and these labels are no class: "
              + record
                  .path("other_labels")
                  .valueStream()
                  .map(JsonNode::asText)
                  .collect(Collectors.joining(", ")));
    }
    parts.add(message);
    parts.removeIf(String::isEmpty);
    return (state.equals("done")
            ? "decoder " + record.path("decoder").asText() + " has taken over"
            : state)
        + (parts.isEmpty() ? "" : ": " + String.join("; ", parts));
  }

  private static Optional<Decoder> pair(DecoderModel model) {
    return model.scorer() instanceof EvokedScorer evoked && evoked.parts().size() == 1
        ? Optional.of(evoked.parts().get(0))
        : Optional.empty();
  }

  private static List<Decoder.Decision> decisions(List<DecoderModel.Verdict> verdicts) {
    return verdicts.stream().map(DecoderModel.Verdict::decision).toList();
  }

  private static long count(List<DecoderModel.Verdict> verdicts, String predicted) {
    return decisions(verdicts).stream().filter(one -> one.predicted().equals(predicted)).count();
  }

  /** Over the trials of a class that are not masked. */
  private static Accuracy accuracy(List<String> classes, List<DecoderModel.Verdict> verdicts) {
    List<DecoderModel.Verdict> scored =
        verdicts.stream()
            .filter(
                one ->
                    !one.decision().isMasked()
                        && classes.contains(one.decision().stimulus().label()))
            .toList();
    return Accuracy.of(
        scored.stream().map(DecoderModel.Verdict::probabilities).toList(),
        decisions(scored).stream()
            .mapToInt(one -> classes.indexOf(one.stimulus().label()))
            .toArray(),
        decisions(scored).stream().mapToInt(one -> classes.indexOf(one.predicted())).toArray(),
        classes.size());
  }

  public static String of(DecoderModel model, List<DecoderModel.Verdict> verdicts) {
    if (pair(model).isPresent() && model.rules().confidence() == 0) {
      return DecoderText.of(pair(model).get(), decisions(verdicts));
    }
    List<String> classes = model.scorer().classes();
    String taken =
        Stream.concat(classes.stream(), Stream.of(DecoderModel.NONE))
            .distinct()
            .map(label -> count(verdicts, label) + " taken for " + label)
            .collect(Collectors.joining(", "));
    String figures = of(accuracy(classes, verdicts));
    return Terminal.safe(
            verdicts.size() + " trials: " + taken + ", " + count(verdicts, "") + " masked.")
        + "\n"
        + (figures.isEmpty() ? "" : "On those of a class: " + figures + ".\n");
  }

  public static ObjectNode json(DecoderModel model, List<DecoderModel.Verdict> verdicts) {
    List<String> classes = model.scorer().classes();
    Accuracy accuracy = accuracy(classes, verdicts);
    ObjectNode json =
        pair(model)
            .map(pair -> DecoderText.json(pair, decisions(verdicts)))
            .orElseGet(
                () -> {
                  ObjectNode own =
                      Json.object()
                          .put("decoder", model.scorer().id())
                          .put("trials", verdicts.size())
                          .put("masked", count(verdicts, ""));
                  classes.forEach(own.putArray("classes")::add);
                  Json.put(own, "auc", accuracy.auc());
                  return own;
                });
    if (pair(model).isEmpty() || model.rules().confidence() > 0) {
      Json.put(json, "accuracy", accuracy.balanced());
    }
    return json;
  }
}
