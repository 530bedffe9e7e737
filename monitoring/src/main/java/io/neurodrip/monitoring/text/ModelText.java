package io.neurodrip.monitoring.text;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.decoding.Accuracy;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.decoding.EvokedScorer;
import io.neurodrip.core.decoding.Scorer;
import io.neurodrip.core.decoding.TrainingSet;
import io.neurodrip.core.recording.Tags;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** How well a decoder of any kind does. One of two evoked classes is shown beside a plain SVM. */
@API(status = API.Status.INTERNAL)
public final class ModelText {
  private ModelText() {}

  public static String of(TrainingSet.Outcome outcome) {
    if (outcome.details() != null) {
      return DecoderText.of(outcome.details());
    }
    Scorer scorer = outcome.model().scorer();
    if (outcome.counts().length == 0) {
      String answers = "It answers " + String.join(", ", scorer.classes()) + ".";
      return Terminal.safe("Made decoder " + scorer.id() + " with no training. " + answers) + "\n";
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

  /** Says in one line what a record of the topic {@code training} holds. */
  public static String ofTraining(JsonNode record) {
    String state = record.path("state").asText();
    String message = record.path("message").asText();
    if (state.matches("failed|refused")) {
      return message;
    }
    JsonNode scores = record.path("scores");
    JsonNode score = state.equals("done") ? record : scores.path(scores.size() - 1);
    JsonNode trials = record.path("trials");
    var counts = trials.propertyStream().map(count -> count.getValue() + " of " + count.getKey());
    List<String> parts = new ArrayList<>(List.of(counts.collect(Collectors.joining(", "))));
    double auc = Json.optionalNumber(score, "auc");
    parts.add(of(new Accuracy(auc, Json.optionalNumber(score, "accuracy"))));
    List<String> others = record.path("other_labels").valueStream().map(JsonNode::asText).toList();
    if (!others.isEmpty() && trials.valueStream().anyMatch(count -> count.asInt() == 0)) {
      parts.add(
          "a class has no trial yet, and these labels are no class: " + String.join(", ", others));
    }
    parts.add(message);
    parts.removeIf(String::isEmpty);
    String done = "decoder " + record.path("decoder").asText() + " has taken over";
    return (state.equals("done") ? done : state)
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

  /** The index of a decision's true class, or −1. */
  private static int truth(List<String> classes, Decoder.Decision decision) {
    return classes.indexOf(Tags.resolve(classes, decision.stimulus().label()));
  }

  /** The accuracy over the trials that have a class and are not masked. */
  private static Accuracy accuracy(List<String> classes, List<DecoderModel.Verdict> verdicts) {
    List<DecoderModel.Verdict> scored =
        verdicts.stream()
            .filter(one -> !one.decision().isMasked())
            .filter(one -> truth(classes, one.decision()) >= 0)
            .toList();
    List<Decoder.Decision> decided = decisions(scored);
    return Accuracy.of(
        scored.stream().map(DecoderModel.Verdict::probabilities).toList(),
        decided.stream().mapToInt(one -> truth(classes, one)).toArray(),
        decided.stream().mapToInt(one -> classes.indexOf(one.predicted())).toArray(),
        classes.size());
  }

  public static String of(DecoderModel model, List<DecoderModel.Verdict> verdicts) {
    List<Decoder.Decision> decisions = decisions(verdicts);
    if (pair(model).isPresent() && model.rules().confidence() == 0) {
      return DecoderText.of(pair(model).get(), decisions);
    }
    List<String> classes = model.scorer().classes();
    var labels = Stream.concat(classes.stream(), Stream.of(DecoderModel.NONE)).distinct();
    String figures = of(accuracy(classes, verdicts));
    return DecoderText.tally(labels, decisions, DecoderText.count(decisions, ""))
        + (figures.isEmpty() ? "" : "On those of a class: " + figures + ".\n");
  }

  public static ObjectNode json(DecoderModel model, List<DecoderModel.Verdict> verdicts) {
    List<String> classes = model.scorer().classes();
    Accuracy accuracy = accuracy(classes, verdicts);
    ObjectNode json;
    if (pair(model).isPresent()) {
      json = DecoderText.json(pair(model).get(), decisions(verdicts));
    } else {
      json = Json.object().put("decoder", model.scorer().id()).put("trials", verdicts.size());
      json.put("masked", DecoderText.count(decisions(verdicts), ""));
      classes.forEach(json.putArray("classes")::add);
      Json.put(json, "auc", accuracy.auc());
    }
    if (pair(model).isEmpty() || model.rules().confidence() > 0) {
      Json.put(json, "accuracy", accuracy.balanced());
    }
    return json;
  }
}
