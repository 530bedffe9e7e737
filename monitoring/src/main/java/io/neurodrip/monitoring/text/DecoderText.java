package io.neurodrip.monitoring.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.Decoder.Decision;
import io.neurodrip.core.decoding.Performance;
import io.neurodrip.core.decoding.Trainer;
import io.neurodrip.core.recording.Tags;
import io.neurodrip.core.statistics.Interval;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** How well a decoder does, beside a plain SVM. */
public final class DecoderText {
  private DecoderText() {}

  public static String of(Trainer.Trained trained) {
    List<String> classes = trained.decoder().classes();
    int[] counts = trained.counts();
    String head =
        "Trained decoder %s on %s trials of %s and %s of %s."
            .formatted(
                trained.decoder().id(), counts[0], classes.get(0), counts[1], classes.get(1));
    Table table = new Table("", "AUC [95%]", "balanced accuracy", "C", "shifts");
    add(
        table,
        Double.isNaN(trained.latent().c()) ? "discriminant" : "latent SVM",
        trained.latent());
    add(table, "plain SVM", trained.plain());
    return Terminal.safe(head)
        + "\n\n"
        + table.text()
        + "\nThese are the best of the cross-validation, and so flatter; judge by decode on other recordings.\n";
  }

  private static void add(Table table, String name, Trainer.Tried tried) {
    String c = Double.isNaN(tried.c()) ? "-" : BadInputException.plain(tried.c());
    String shifts = tried.shift() == 0 ? "none" : Terminal.format("±%.0f ms", 1000 * tried.shift());
    table.add(name, auc(tried.performance()), accuracy(tried.performance()), c, shifts);
  }

  private static String auc(Performance performance) {
    Interval ends = performance.interval();
    return Terminal.format("%.3f [%.3f, %.3f]", performance.auc(), ends.low(), ends.high());
  }

  private static String accuracy(Performance performance) {
    return Terminal.format("%.1f%%", 100 * performance.accuracy());
  }

  private static Performance performance(
      Decoder decoder, List<Decision> decisions, ToDoubleFunction<Decision> score) {
    Function<String, double[]> scores =
        label ->
            decisions.stream()
                .filter(
                    one ->
                        !one.isMasked()
                            && Tags.resolve(decoder.classes(), one.stimulus().label())
                                .equals(label))
                .mapToDouble(score)
                .toArray();
    List<String> classes = decoder.classes();
    return Performance.of(scores.apply(classes.get(0)), scores.apply(classes.get(1)));
  }

  /** Describes some decisions. The plain SVM has a row if the decisions hold its scores. */
  public static String of(Decoder decoder, List<Decision> decisions) {
    Performance latent = performance(decoder, decisions, Decision::score);
    Table table = new Table("", "AUC [95%]", "balanced accuracy");
    String name = decoder.latent().shifts().reach() > 0 ? "latent SVM" : "decoder";
    table.add(name, auc(latent), accuracy(latent));
    if (decisions.stream().anyMatch(one -> !Double.isNaN(one.plainScore()))) {
      Performance plain = performance(decoder, decisions, Decision::plainScore);
      table.add("plain SVM", auc(plain), accuracy(plain));
    }
    long masked = decisions.stream().filter(Decision::isMasked).count();
    String both = String.join(" and ", decoder.classes());
    String none = Terminal.safe("There is no AUC, which needs trials of both " + both + ".") + "\n";
    return tally(decoder.classes().stream(), decisions, masked)
        + "\n"
        + (Double.isNaN(latent.auc()) ? none : table.text());
  }

  /** A line that says how many trials were taken for each label, and how many were masked. */
  static String tally(Stream<String> labels, List<Decision> decisions, long masked) {
    var taken = labels.map(label -> count(decisions, label) + " taken for " + label).toList();
    String counts = String.join(", ", taken) + ", " + masked + " masked.";
    return Terminal.safe(decisions.size() + " trials: " + counts) + "\n";
  }

  static long count(List<Decision> decisions, String predicted) {
    return decisions.stream().filter(one -> one.predicted().equals(predicted)).count();
  }

  public static ObjectNode json(Decoder decoder, List<Decision> decisions) {
    ObjectNode json = Json.object().put("decoder", decoder.id()).put("trials", decisions.size());
    json.put("masked", decisions.stream().filter(Decision::isMasked).count());
    decoder.classes().forEach(json.putArray("classes")::add);
    put(json, performance(decoder, decisions, Decision::score));
    put(json.putObject("plain"), performance(decoder, decisions, Decision::plainScore));
    return json;
  }

  private static void put(ObjectNode json, Performance performance) {
    Json.put(json, "auc", performance.auc());
    Json.put(json, "auc_ci", performance.interval());
    Json.put(json, "accuracy", performance.accuracy());
  }
}
