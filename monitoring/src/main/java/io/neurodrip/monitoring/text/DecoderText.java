package io.neurodrip.monitoring.text;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.Performance;
import io.neurodrip.core.decoding.Trainer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** How well a decoder does, beside a plain SVM. */
public final class DecoderText {
  private static final List<String> HEAD = List.of("", "AUC [95%]", "balanced accuracy");

  private DecoderText() {}

  public static String of(Trainer.Trained trained) {
    List<String> classes = trained.decoder().classes();
    return Terminal.safe(
            Terminal.format(
                "Trained decoder %s on %d trials of %s and %d of %s.",
                trained.decoder().id(),
                trained.counts()[0],
                classes.get(0),
                trained.counts()[1],
                classes.get(1)))
        + "\n\n"
        + Terminal.table(
            List.of(
                Stream.concat(HEAD.stream(), Stream.of("C", "shifts")).toList(),
                row(
                    Double.isNaN(trained.latent().c()) ? "discriminant" : "latent SVM",
                    trained.latent()),
                row("plain SVM", trained.plain())))
        + "\nThese are the best of the cross-validation, and so flatter; judge by decode on other recordings.\n";
  }

  private static List<String> row(String name, Trainer.Tried tried) {
    return Stream.concat(
            row(name, tried.performance()).stream(),
            Stream.of(
                Double.isNaN(tried.c()) ? "-" : BadInputException.plain(tried.c()),
                tried.shift() == 0 ? "none" : Terminal.format("±%.0f ms", 1000 * tried.shift())))
        .toList();
  }

  private static List<String> row(String name, Performance performance) {
    return List.of(
        name,
        Terminal.format(
            "%.3f [%.3f, %.3f]",
            performance.auc(), performance.interval().low(), performance.interval().high()),
        Terminal.format("%.1f%%", 100 * performance.accuracy()));
  }

  private static Performance performance(
      Decoder decoder, List<Decoder.Decision> decisions, ToDoubleFunction<Decoder.Decision> score) {
    List<double[]> scores =
        decoder.classes().stream()
            .map(
                label ->
                    decisions.stream()
                        .filter(one -> !one.isMasked() && one.stimulus().label().equals(label))
                        .mapToDouble(score)
                        .toArray())
            .toList();
    return Performance.of(scores.get(0), scores.get(1));
  }

  /** The plain SVM has a row if the decisions hold its scores. */
  public static String of(Decoder decoder, List<Decoder.Decision> decisions) {
    Performance latent = performance(decoder, decisions, Decoder.Decision::score);
    List<List<String>> table =
        new ArrayList<>(
            List.of(
                HEAD,
                row(decoder.latent().shifts().reach() > 0 ? "latent SVM" : "decoder", latent)));
    if (decisions.stream().anyMatch(one -> !Double.isNaN(one.plainScore()))) {
      table.add(row("plain SVM", performance(decoder, decisions, Decoder.Decision::plainScore)));
    }
    String taken =
        decoder.classes().stream()
            .map(
                label ->
                    decisions.stream().filter(one -> one.predicted().equals(label)).count()
                        + " taken for "
                        + label)
            .collect(Collectors.joining(", "));
    return Terminal.safe(
            decisions.size()
                + " trials: "
                + taken
                + ", "
                + decisions.stream().filter(Decoder.Decision::isMasked).count()
                + " masked.")
        + "\n\n"
        + (Double.isNaN(latent.auc())
            ? Terminal.safe(
                    "There is no AUC, which needs trials of both "
                        + String.join(" and ", decoder.classes())
                        + ".")
                + "\n"
            : Terminal.table(table));
  }

  public static ObjectNode json(Decoder decoder, List<Decoder.Decision> decisions) {
    ObjectNode json =
        Json.object()
            .put("decoder", decoder.id())
            .put("trials", decisions.size())
            .put("masked", decisions.stream().filter(Decoder.Decision::isMasked).count());
    decoder.classes().forEach(json.putArray("classes")::add);
    put(json, performance(decoder, decisions, Decoder.Decision::score));
    put(json.putObject("plain"), performance(decoder, decisions, Decoder.Decision::plainScore));
    return json;
  }

  private static void put(ObjectNode json, Performance performance) {
    Json.put(json, "auc", performance.auc());
    Json.put(json, "auc_ci", performance.interval());
    Json.put(json, "accuracy", performance.accuracy());
  }
}
