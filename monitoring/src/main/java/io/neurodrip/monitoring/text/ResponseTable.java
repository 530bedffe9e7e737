package io.neurodrip.monitoring.text;

import static io.neurodrip.monitoring.text.Terminal.counted;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.dictionary.Legend;
import io.neurodrip.core.pointprocess.AtomIntensity;
import io.neurodrip.core.pointprocess.Intensities;
import io.neurodrip.core.pointprocess.Response;
import io.neurodrip.core.pointprocess.Suppression;
import io.neurodrip.core.statistics.Interval;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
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
    long events = fit.atoms().stream().mapToLong(AtomIntensity::events).sum();
    double masked = length > 0 ? 100 * Math.max(0, 1 - fit.observed() / length) : 0;
    String found = counted(events, "activation", "activations");
    String atoms = counted(fit.atoms().size(), "atom", "atoms");
    String head =
        Terminal.format("%.1f s, %.1f%% masked; %s of %s\n", length, masked, found, atoms);
    if (fit.observed() == 0) {
      return head + "No time was observed, so nothing can be said of responses.\n";
    }
    Map<String, List<Row>> byLabel = new LinkedHashMap<>();
    for (AtomIntensity atom : fit.atoms()) {
      String name = (atom.atom() + " " + fit.legend().name(atom.atom())).strip();
      for (Response one : atom.drivers()) {
        byLabel.computeIfAbsent(one.label(), key -> new ArrayList<>()).add(new Row(name, one));
      }
    }
    if (byLabel.isEmpty()) {
      String advice = "There are no stimuli to fit; give them with --events.\n";
      return fit.atoms().isEmpty() ? head : head + advice;
    }
    Table table =
        new Table(
            "stimulus",
            "count",
            "atom",
            "events/stimulus [95%]",
            "latency (s) [95%]",
            "jitter (s)",
            "p");
    List<String> silent = new ArrayList<>();
    List<String> unseen = new ArrayList<>();
    for (List<Row> rows : byLabel.values()) {
      List<Row> driven = rows.stream().filter(row -> row.response().driven()).toList();
      driven.stream()
          .sorted(Comparator.comparingDouble(row -> -row.response().alpha()))
          .forEach(row -> add(table, row));
      Response any = rows.get(0).response();
      boolean suppresses =
          rows.stream()
              .map(row -> row.response().suppression())
              .anyMatch(fall -> fall != null && fall.found());
      if (driven.isEmpty() && !suppresses && !responding.contains(any.label())) {
        String count =
            any.sourceAtom() < 0
                ? counted(any.stimuli(), "stimulus", "stimuli")
                : counted(any.stimuli(), "event", "events");
        boolean isUntested = rows.stream().allMatch(row -> Double.isNaN(row.response().p()));
        (isUntested ? unseen : silent).add(any.label() + " (" + count + ")");
      }
    }
    return head
        + (table.size() > 0 ? "\n" + table.text() : "")
        + suppressions(byLabel.values())
        + sentence("No response found to ", silent)
        + sentence(
            "A response could not have been seen, as too little observed time follows ", unseen)
        + fit.atoms().stream()
            .filter(atom -> atom.judgedFrom() > 0)
            .map(atom -> caveat(atom, fit.end(), fit.legend()))
            .collect(Collectors.joining());
  }

  private static String sentence(String start, List<String> labels) {
    String names = Terminal.safe(BadInputException.some(labels));
    return labels.isEmpty() ? "" : "\n" + start + names + ".\n";
  }

  private static String caveat(AtomIntensity atom, double end, Legend legend) {
    if (legend.since(atom.atom()) > 0) {
      return Terminal.format(
          "\nAtom %d was gained at %.1f s, and is judged from then on.\n",
          atom.atom(), atom.judgedFrom());
    }
    String start = "\nAtom " + atom.atom() + " was made from this recording's stimuli, so ";
    return atom.judgedFrom() < end
        ? start
            + Terminal.format("it is judged only on the data after %.1f s.\n", atom.judgedFrom())
        : start + "it cannot be judged on it; learn from a first part with --until.\n";
  }

  private static void add(Table table, Row row) {
    Response response = row.response();
    table.add(
        response.label(),
        response.stimuli(),
        row.atom(),
        withInterval("%.2f", response.alpha(), response.alphaInterval()),
        withInterval("%.3f", response.latency(), response.latencyInterval()),
        Terminal.format("%.3f", response.jitter()),
        Terminal.format("%.4f", Math.max(1e-4, response.p())));
  }

  private static String withInterval(String pattern, double value, Interval interval) {
    String ends =
        Terminal.format(" [" + pattern + ", " + pattern + "]", interval.low(), interval.high());
    return Terminal.format(pattern, value) + (Double.isNaN(interval.error()) ? "" : ends);
  }

  /** A row for each fall in an atom's rate that is a discovery. */
  private static String suppressions(Collection<List<Row>> labels) {
    Table table =
        new Table(
            "stimulus", "suppresses atom", "rate lost [95%]", "from (s)", "to (s)", "p", "rebound");
    for (Row row : labels.stream().flatMap(List::stream).toList()) {
      Suppression fall = row.response().suppression();
      if (fall != null && fall.found()) {
        Suppression.Rebound rise = fall.rebound();
        table.add(
            row.response().label(),
            row.atom(),
            withInterval("%.0f%%", 100 * fall.share(), fall.shareInterval().map(end -> 100 * end)),
            Terminal.format("%.2f", fall.from()),
            Terminal.format("%.2f", fall.to()),
            Terminal.format("%.4f", Math.max(1e-4, fall.p())),
            rise == null
                ? "-"
                : Terminal.format(
                    "%+.0f%% from %.2f to %.2f s", 100 * rise.share(), rise.from(), rise.to()));
      }
    }
    return table.size() > 0 ? "\n" + table.text() : "";
  }
}
