package io.neurodrip.monitoring.text;

import static io.neurodrip.monitoring.text.Terminal.counted;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.pointprocess.AtomIntensity;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.statistics.Interval;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** The short answer to "what did the stimuli drive?". */
public final class ResponseTable {
  private record Row(String atom, Response response) {}

  private ResponseTable() {}

  /** The driven atoms, strongest first for each label, with a line on the rest. */
  public static String of(Intensities fit) {
    return of(fit, Set.of());
  }

  /** The same, for a text that has already named the labels with a response of their own. */
  public static String of(Intensities fit, Set<String> responding) {
    double length = fit.end() - fit.start();
    String head =
        Terminal.format(
            "%.1f s, %.1f%% masked; %s of %s\n",
            length,
            length > 0 ? 100 * Math.max(0, 1 - fit.observed() / length) : 0,
            counted(
                fit.atoms().stream().mapToLong(AtomIntensity::events).sum(),
                "activation",
                "activations"),
            counted(fit.atoms().size(), "atom", "atoms"));
    if (fit.observed() == 0) {
      return head + "No time was observed, so nothing can be said of responses.\n";
    }
    Map<String, List<Row>> byLabel =
        fit.atoms().stream()
            .flatMap(
                atom ->
                    atom.drivers().stream()
                        .map(
                            response ->
                                new Row(
                                    (atom.atom() + " " + fit.legend().name(atom.atom())).strip(),
                                    response)))
            .collect(
                Collectors.groupingBy(
                    row -> row.response().label(), LinkedHashMap::new, Collectors.toList()));
    if (byLabel.isEmpty()) {
      return head
          + (fit.atoms().isEmpty()
              ? ""
              : "There are no stimuli to fit; give them with --events.\n");
    }
    List<List<String>> table =
        new ArrayList<>(
            List.of(
                List.of(
                    "stimulus",
                    "count",
                    "atom",
                    "events/stimulus [95%]",
                    "latency (s) [95%]",
                    "jitter (s)",
                    "p")));
    List<String> silent = new ArrayList<>();
    List<String> unseen = new ArrayList<>();
    byLabel.forEach(
        (label, rows) -> {
          List<List<String>> driven =
              rows.stream()
                  .filter(row -> row.response().driven())
                  .sorted(Comparator.comparingDouble((Row row) -> -row.response().alpha()))
                  .map(ResponseTable::cells)
                  .toList();
          table.addAll(driven);
          if (driven.isEmpty() && !responding.contains(label)) {
            Response any = rows.get(0).response();
            (rows.stream().allMatch(row -> Double.isNaN(row.response().p())) ? unseen : silent)
                .add(
                    label
                        + " ("
                        + (any.sourceAtom() < 0
                            ? counted(any.stimuli(), "stimulus", "stimuli")
                            : counted(any.stimuli(), "event", "events"))
                        + ")");
          }
        });
    return head
        + (table.size() > 1 ? "\n" + Terminal.table(table) : "")
        + sentence("No response found to ", silent)
        + sentence(
            "A response could not have been seen, as too little observed time follows ", unseen)
        + suppressions(fit)
        + fit.atoms().stream()
            .filter(atom -> atom.judgedFrom() > 0)
            .map(atom -> caveat(atom, fit.end()))
            .collect(Collectors.joining());
  }

  private static String sentence(String start, List<String> labels) {
    return labels.isEmpty()
        ? ""
        : "\n" + start + Terminal.safe(BadInputException.some(labels)) + ".\n";
  }

  private static String caveat(AtomIntensity atom, double end) {
    return "\nAtom "
        + atom.atom()
        + " was made from this recording's stimuli, so "
        + (atom.judgedFrom() < end
            ? Terminal.format("it is judged only on the data after %.1f s.\n", atom.judgedFrom())
            : "it cannot be judged on it; learn from a first part with --until.\n");
  }

  private static List<String> cells(Row row) {
    Response response = row.response();
    return List.of(
        response.label(),
        Integer.toString(response.stimuli()),
        row.atom(),
        withInterval("%.2f", response.alpha(), response.alphaInterval()),
        withInterval("%.3f", response.latency(), response.latencyInterval()),
        Terminal.format("%.3f", response.jitter()),
        Terminal.format("%.4f", Math.max(1e-4, response.p())));
  }

  private static String withInterval(String pattern, double value, Interval interval) {
    return Terminal.format(pattern, value)
        + (Double.isNaN(interval.error())
            ? ""
            : Terminal.format(
                " [" + pattern + ", " + pattern + "]", interval.low(), interval.high()));
  }

  /** Falls in rate that stand out among all that were tried. A response nearby would mimic one. */
  private static String suppressions(Intensities fit) {
    StringBuilder lines = new StringBuilder();
    for (AtomIntensity atom : fit.atoms()) {
      double level = 0.025 / (fit.atoms().size() * atom.drivers().size());
      for (Response response :
          atom.drivers().stream().anyMatch(Response::driven)
              ? List.<Response>of()
              : atom.drivers()) {
        new TreeMap<>(
                Map.of("during", response.rates().during(), "after", response.rates().after()))
            .descendingMap()
            .forEach(
                (when, period) -> {
                  if (period.chanceOfFall() < level) {
                    lines.append(
                        Terminal.format(
                            "Atom %d is rarer %s %s than before: %s.\n",
                            atom.atom(),
                            when,
                            Terminal.safe(response.label()),
                            withInterval(
                                "%.0f%%",
                                100 * period.change(), period.interval().map(end -> 100 * end))));
                  }
                });
      }
    }
    return lines.isEmpty() ? "" : "\n" + lines;
  }
}
