package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.recording.Seconds;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Gathers the records of the epochs, and writes {@code averages.tsv}, which has each label's last,
 * and {@code decisions.tsv}.
 */
final class EpochFiles {
  private final Map<String, JsonNode> averages = new TreeMap<>();
  private final List<JsonNode> decisions = new ArrayList<>();

  void addAverage(JsonNode record) {
    averages.put(record.path("label").asText(), record);
  }

  void addDecision(JsonNode record) {
    decisions.add(record);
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
      decisions.forEach(
          one ->
              table.row(
                  one.path("onset").asDouble(),
                  one.path("label").asText(),
                  Json.optionalNumber(one, "score"),
                  one.path("predicted").asText("n/a"),
                  Json.optionalNumber(one, "delay")));
      table.commit();
    }
  }
}
