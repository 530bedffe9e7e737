package io.neurodrip.cli.commands;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.tables.TableWriter;
import io.neurodrip.connectors.wire.DecoderRecords;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.DecoderModel;
import io.neurodrip.core.recording.Seconds;
import io.neurodrip.core.responses.Trial;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * Gathers the records of the epochs, and writes {@code averages.tsv}, which has each label's last,
 * {@code decisions.tsv}, {@code responses.tsv} and {@code sites.tsv}.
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

  /** Writes how many trials each label's average has. */
  void putAveraged(ObjectNode counts) {
    averages.forEach((label, average) -> counts.put(label, average.path("trials").asInt()));
  }

  void commit(Path folder) {
    TableWriter.write(
        folder.resolve("averages.tsv"), "label channel time value unit", this::averageRows);
    TableWriter.write(
        folder.resolve("decisions.tsv"), "onset label score predicted delay", this::decisionRows);
    TableWriter.write(
        folder.resolve("responses.tsv"), "onset label size delay masked", this::trialRows);
    TableWriter.write(
        folder.resolve("sites.tsv"),
        "onset label site size amplitude latency present masked",
        this::siteRows);
  }

  private void averageRows(TableWriter table) {
    for (JsonNode average : averages.values()) {
      String label = average.path("label").asText();
      double from = average.path("from").asDouble();
      for (JsonNode wave :
          Stream.concat(Stream.of(average), average.path("others").valueStream()).toList()) {
        for (int t = 0; t < wave.path("values").size(); t++) {
          double time = Seconds.rounded(from + t * average.path("step").asDouble());
          double value = wave.path("values").get(t).asDouble(Double.NaN);
          table.row(label, wave.path("channel").asText(), time, value, wave.path("unit").asText());
        }
      }
    }
  }

  private void decisionRows(TableWriter table) {
    for (DecoderModel.Verdict verdict : decisions) {
      Decoder.Decision one = verdict.decision();
      String label = one.stimulus().label().isEmpty() ? "n/a" : one.stimulus().label();
      String predicted = one.isMasked() ? "n/a" : one.predicted();
      table.row(one.stimulus().onset(), label, one.score(), predicted, one.delay());
    }
  }

  private void trialRows(TableWriter table) {
    for (Trial trial : trials) {
      Trial.Match match = trial.match();

      double delay = match == null ? Double.NaN : match.delay();
      table.row(
          trial.stimulus().onset(), trial.stimulus().label(), trial.size(), delay, trial.masked());
    }
  }

  private void siteRows(TableWriter table) {
    for (Trial trial : trials) {
      for (Trial.Reading one : trial.sites()) {
        table.row(
            trial.stimulus().onset(),
            trial.stimulus().label(),
            one.site(),
            one.size(),
            one.amplitude(),
            one.latency(),
            Objects.toString(one.present(), "n/a"),
            one.masked());
      }
    }
  }
}
