package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.connectors.wire.internal.DecoderRecords;
import io.neurodrip.core.decoding.internal.DecoderModel;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.responses.internal.Trial;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Gathers the records of the epochs, and writes {@code averages.tsv}, which has each label's last,
 * {@code decisions.tsv} and {@code responses.tsv}.
 */
final class EpochFiles {
  private final Map<String, JsonNode> averages = new TreeMap<>();
  final List<DecoderModel.Verdict> decisions = new ArrayList<>();

  final List<Trial> trials = new ArrayList<>();

  void addAverage(JsonNode record) {
    averages.put(record.path("label").asText(), record);
  }

  void addDecision(JsonNode record) {
    decisions.add(DecoderRecords.verdict(record));
  }

  void commit(Path folder) {
    try (TableWriter table =
        new TableWriter(
            folder.resolve("averages.tsv"), "label", "channel", "time", "value", "unit")) {
      averages.forEach(
          (label, average) ->
              Stream.concat(Stream.of(average), average.path("others").valueStream())
                  .forEach(
                      wave -> {
                        for (int t = 0; t < wave.path("values").size(); t++) {
                          table.row(
                              label,
                              wave.path("channel").asText(),
                              Seconds.rounded(
                                  average.path("from").asDouble()
                                      + t * average.path("step").asDouble()),
                              wave.path("values").get(t).asDouble(Double.NaN),
                              wave.path("unit").asText());
                        }
                      }));
      table.commit();
    }
    try (TableWriter table =
        new TableWriter(
            folder.resolve("decisions.tsv"), "onset", "label", "score", "predicted", "delay")) {
      decisions.stream()
          .map(DecoderModel.Verdict::decision)
          .forEach(
              one ->
                  table.row(
                      one.stimulus().onset(),
                      one.stimulus().label().isEmpty() ? "n/a" : one.stimulus().label(),
                      one.score(),
                      one.isMasked() ? "n/a" : one.predicted(),
                      one.delay()));
      table.commit();
    }
    try (TableWriter table =
        new TableWriter(
            folder.resolve("responses.tsv"), "onset", "label", "size", "delay", "masked")) {
      for (Trial trial : trials) {
        Trial.Match match = trial.match();
        table.row(
            trial.stimulus().onset(),
            trial.stimulus().label(),
            match == null ? Double.NaN : match.size(),
            match == null ? Double.NaN : match.delay(),
            trial.masked());
      }
      table.commit();
    }
  }
}
