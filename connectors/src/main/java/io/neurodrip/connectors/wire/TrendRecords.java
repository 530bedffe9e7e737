package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.vitals.Side;
import io.neurodrip.core.vitals.Spectrum;
import io.neurodrip.core.vitals.Trends;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apiguardian.api.API;

/** The records of the topic {@code trends}. */
@API(status = API.Status.INTERNAL)
public final class TrendRecords {
  /** The values of a spectrum: 0.5 to 30 Hz, every half. */
  public static final int FREQUENCIES = (int) (Trends.SHOWN.high() / Spectrum.STEP_HZ);

  private static final int DIGITS = 4;

  private TrendRecords() {}

  public static ObjectNode of(Trends trends) {
    ObjectNode record = Pictures.of(trends.brief());
    put(record, trends.whole(), trends.sides().isEmpty());
    trends.sides().forEach((side, group) -> put(record.putObject(side.label()), group, true));
    Trends.Group left = trends.sides().get(Side.LEFT);
    Trends.Group right = trends.sides().get(Side.RIGHT);
    if (left != null && right != null) {
      ObjectNode asymmetry = record.putObject("asymmetry");
      for (Trends.Rhythm band : Trends.Rhythm.values()) {
        double sum = band.powerIn(right) + band.powerIn(left);
        Json.put(
            asymmetry, band.label(), rounded((band.powerIn(right) - band.powerIn(left)) / sum));
      }
    }
    return record;
  }

  private static void put(ObjectNode record, Trends.Group group, boolean withSpectrum) {
    Json.put(record, "spectral_edge", rounded(group.spectralEdge()));
    for (Trends.Rhythm band : Trends.Rhythm.values()) {
      Json.put(record, band.label(), rounded(band.powerIn(group)));
    }
    Json.put(record, "aeeg_lower", rounded(group.lower()));
    Json.put(record, "aeeg_upper", rounded(group.upper()));
    if (withSpectrum && group.spectrum().isKnown()) {
      Arrays.stream(group.spectrum().density(), 1, FREQUENCIES + 1)
          .map(TrendRecords::rounded)
          .forEach(record.putArray("spectrum")::add);
    } else if (withSpectrum) {
      record.putNull("spectrum");
    }
  }

  private static double rounded(double value) {
    if (value == 0 || !Double.isFinite(value)) {
      return value;
    }
    int places = DIGITS - (int) Math.ceil(Math.log10(Math.abs(value)));
    double scale = Math.pow(10, Math.abs(places));
    return places >= 0 ? Math.rint(value * scale) / scale : Math.rint(value / scale) * scale;
  }

  /** A record's single numbers, with NaN for null, under names such as {@code left_alpha}. */
  public static Map<String, Double> columns(JsonNode record) {
    Map<String, Double> columns = new LinkedHashMap<>();
    for (Map.Entry<String, JsonNode> field : record.properties()) {
      JsonNode value = field.getValue();
      if (value.isObject()) {
        columns(value).forEach((name, inner) -> columns.put(field.getKey() + "_" + name, inner));
      } else if ((value.isNumber() || value.isNull()) && !field.getKey().equals("spectrum")) {
        columns.put(field.getKey(), value.isNull() ? Double.NaN : value.asDouble());
      }
    }
    return columns;
  }
}
