package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.TrendRecords;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The trends of a whole recording in a bounded number of columns. When those run out, neighbours
 * are joined, so twelve hours cost what half an hour does.
 */
final class TrendHistory {
  private static final int COLUMNS = 800;
  private static final int MAX_ROWS = 200;

  /** A byte of the spectrogram counts steps from this level, in dB over 1 µV²/Hz; 0 is no value. */
  private static final double LEAST_DB = -60;

  private static final double DB_PER_STEP = 0.625;

  private static final List<String> SIDES = List.of("left", "right");
  private static final Pattern DRAWN =
      Pattern.compile(
          "suppression_ratio|delta|theta|alpha|beta|asymmetry_\\w+|\\w*(spectral_edge|aeeg_lower|aeeg_upper)");

  private final Map<String, Row> rows = new TreeMap<>();
  private final Map<String, List<Row>> spectra = new TreeMap<>();
  private double step = 2;
  private int used;

  /** The mean of one measure in each column. */
  private static final class Row {
    final float[] sums = new float[COLUMNS];
    final char[] counts = new char[COLUMNS];

    void add(int column, double value) {
      if (Double.isFinite(value) && counts[column] < Character.MAX_VALUE / 2) {
        sums[column] += (float) value;
        counts[column]++;
      }
    }

    void joinPairs() {
      for (int c = 0; c < COLUMNS; c++) {
        sums[c] = 2 * c < COLUMNS ? sums[2 * c] + sums[2 * c + 1] : 0;
        counts[c] = (char) (2 * c < COLUMNS ? counts[2 * c] + counts[2 * c + 1] : 0);
      }
    }

    float mean(int column) {
      return sums[column] / counts[column];
    }
  }

  /** Takes a record of the topic {@code trends}. */
  void add(JsonNode record) {
    double time = Math.max(0, Json.number(record, "time") - 1);
    while (time >= step * COLUMNS) {
      step *= 2;
      used = (used + 1) / 2;
      rows.values().forEach(Row::joinPairs);
      spectra.values().forEach(lines -> lines.forEach(Row::joinPairs));
    }
    int column = (int) (time / step);
    used = Math.max(used, column + 1);
    for (Map.Entry<String, Double> measure : TrendRecords.columns(record).entrySet()) {
      String name = measure.getKey();
      if (DRAWN.matcher(name).matches() && (rows.size() < MAX_ROWS || rows.containsKey(name))) {
        rows.computeIfAbsent(name, key -> new Row()).add(column, measure.getValue());
      }
    }
    addSpectrum("all", record, column);
    SIDES.forEach(side -> addSpectrum(side, record.path(side), column));
  }

  /** The mean is of decibels, so that a moment of cautery does not colour a whole column. */
  private void addSpectrum(String side, JsonNode group, int column) {
    if (group.has("spectrum")) {
      List<Row> lines =
          spectra.computeIfAbsent(
              side, key -> Stream.generate(Row::new).limit(TrendRecords.FREQUENCIES).toList());
      for (int f = 0; f < lines.size(); f++) {
        lines.get(f).add(column, 10 * Math.log10(group.path("spectrum").path(f).asDouble()));
      }
    }
  }

  void write(ObjectNode json) {
    json.put("step", step);
    ObjectNode columns = json.putObject("trends");
    rows.forEach(
        (name, row) -> {
          ArrayNode values = columns.putArray(name);
          for (int c = 0; c < used; c++) {
            Float mean = Math.round(1000.0 * row.mean(c)) / 1000f;
            values.add(row.counts[c] == 0 ? null : mean);
          }
        });
    ObjectNode pictures =
        json.put("least_db", LEAST_DB).put("db_per_step", DB_PER_STEP).putObject("spectrograms");
    spectra.forEach(
        (side, lines) -> {
          byte[] levels = new byte[lines.size() * used];
          for (int i = 0; i < levels.length; i++) {
            float decibels = lines.get(i / used).mean(i % used);
            long level = Math.round((decibels - LEAST_DB) / DB_PER_STEP);
            levels[i] = (byte) (Float.isNaN(decibels) ? 0 : Math.max(1, Math.min(255, level)));
          }
          pictures.put(side, Base64.getEncoder().encodeToString(levels));
        });
  }
}
