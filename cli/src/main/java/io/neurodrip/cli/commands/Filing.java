package io.neurodrip.cli.commands;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.records.RecordFolder;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.connectors.tables.TextTable;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.connectors.wire.TakeSetup;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.experiment.Design;
import io.neurodrip.core.recording.MarkedSpans;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.monitoring.view.FiledView;
import io.neurodrip.monitoring.web.Report;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Makes the files of a record from its journal: those of {@code run}, its stimuli, and what the
 * page shows of it.
 */
final class Filing {
  private static final double STRIP_SECONDS = 12;

  /** A stimulus under the label that it was sent with, and under the one that the analyses know. */
  private record Sent(Stimulus stimulus, String analysed) {}

  private final RecordFolder folder;
  private final Map<Stimulus, Sent> stimuli = new HashMap<>();
  private final List<Mask> marked = new ArrayList<>();
  private TakeSetup setup = TakeSetup.UNKNOWN;
  private Map<String, String> settings = Map.of();

  private Filing(RecordFolder folder) {
    this.folder = folder;
  }

  /** Returns the outcome in words. */
  static String file(RecordFolder folder) {
    return new Filing(folder).write();
  }

  private String write() {
    long size = folder.size();
    FiledView filed = new FiledView(folder);
    double duration =
        folder
            .signal()
            .filter(signal -> signal.samples() > 0)
            .map(signal -> (double) signal.samples() / signal.layout().sfreq())
            .orElseGet(this::lastTime);
    try (TakeFiles files =
        new TakeFiles(folder.recording(), folder.path(), duration, null, false)) {
      folder
          .results()
          .read(
              result -> {
                try {
                  add(result);
                  files.add(result);
                } catch (IllegalArgumentException | BadInputException e) {
                  // Anyone can write to a topic, and a record of the wrong shape costs only itself.
                }
              });
      double shown = TakeFiles.shownUntil(duration);
      filed
          .previews(shown - STRIP_SECONDS, shown, setup)
          .forEach(piece -> files.view.add(new ResultReader.Result(Topic.PREVIEWS, piece, 0), 0));
      files.view.reach(duration);
      List<Sent> all =
          stimuli.values().stream()
              .sorted(
                  Comparator.comparingDouble((Sent one) -> one.stimulus.onset())
                      .thenComparing(one -> one.stimulus.label()))
              .toList();
      writeEvents(all.stream().map(Sent::stimulus).toList());
      List<Stimulus> analysed =
          all.stream()
              .map(one -> setup.design().withCovariates(one.stimulus.labelled(one.analysed)))
              .toList();
      TakeFiles.Findings findings = files.commit(analysed, setup, null, settings);
      // The page adds the later notes itself, so that one shows at once.
      ObjectNode data =
          Report.data(files.view, findings.summary(), findings.text(), findings.settings());
      folder.laterNotes().read(files::add);
      files.report(findings, stretch -> filed.complete(stretch, setup, analysed));
      filed.write(data, setup, size);
      return findings.text() + files.alertLines();
    }
  }

  /** How far the results go, for a take whose signal the topics had forgotten. */
  private double lastTime() {
    double[] last = {1};
    folder
        .results()
        .read(
            result ->
                Stream.of("onset", "time", "end")
                    .forEach(
                        field ->
                            last[0] = Math.max(last[0], result.json().path(field).asDouble())));
    return last[0];
  }

  private void add(ResultReader.Result result) {
    ObjectNode json = result.json();
    if (result.topic() == Topic.PREVIEWS && json.has("label")) {
      String label = json.path("label").asText();
      Stimulus sent =
          new Stimulus(
              json.path("onset").asDouble(),
              json.path("sent_as").asText(label),
              StimulusMessage.values(json));
      stimuli.putIfAbsent(new Stimulus(sent.onset(), sent.label()), new Sent(sent, label));
    } else if (result.topic() == Topic.MASKS
        && json.path("reason").asText().equals(MarkedSpans.REASON)) {
      marked.add(Results.mask(json));
    } else if (result.topic() == Topic.STATUS && json.has("settings")) {
      setup = TakeSetup.from(json).orElse(setup);
      settings =
          json.path("settings")
              .propertyStream()
              .filter(one -> !one.getValue().toString().matches("\\[]|false"))
              .collect(
                  Collectors.toMap(
                      Map.Entry::getKey,
                      one ->
                          one.getValue().isArray()
                              ? one.getValue()
                                  .valueStream()
                                  .map(JsonNode::asText)
                                  .collect(Collectors.joining(", "))
                              : one.getValue().asText(),
                      (one, other) -> one,
                      TreeMap::new));
    }
  }

  private void writeEvents(List<Stimulus> sent) {
    List<String> columns = List.of("onset", "duration", "trial_type");
    List<String> numbers =
        Design.valueNames(sent).stream().filter(name -> !TextTable.has(columns, name)).toList();
    List<List<?>> rows = new ArrayList<>();
    sent.forEach(
        one ->
            rows.add(
                Stream.concat(
                        Stream.of(one.onset(), 0, one.label()), numbers.stream().map(one::value))
                    .toList()));
    marked.forEach(
        span ->
            rows.add(
                Stream.concat(
                        Stream.of(span.onset(), span.duration(), "BAD"),
                        numbers.stream().map(name -> Double.NaN))
                    .toList()));
    rows.sort(Comparator.comparingDouble(row -> (Double) row.get(0)));
    try (TableWriter table =
        new TableWriter(
            folder.path().resolve("events.tsv"),
            Stream.concat(columns.stream(), numbers.stream()).toArray(String[]::new))) {
      rows.forEach(row -> table.row(row.toArray()));
      table.commit();
    }
    folder
        .signal()
        .ifPresent(
            signal ->
                signal.writeMarkers(
                    setup.began().isEmpty()
                        ? requireNonNull(folder.start()).began()
                        : setup.began(),
                    sent));
  }
}
