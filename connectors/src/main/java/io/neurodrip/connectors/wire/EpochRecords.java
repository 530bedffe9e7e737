package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.epochs.Average;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.recording.Unit;
import java.util.Arrays;
import java.util.List;

/** The records of the topics {@code decisions} and {@code averages}. */
public final class EpochRecords {

  /** With more values than this, only the channel of the peak is sent. */
  private static final int MAX_VALUES = 80_000;

  private EpochRecords() {}

  public static ObjectNode of(Decoder.Decision decision, String decoder) {
    ObjectNode record =
        Json.object()
            .put("onset", decision.stimulus().onset())
            .put("label", decision.stimulus().label());
    Json.put(record, "score", decision.score());
    record.put("predicted", decision.isMasked() ? null : decision.predicted());
    Json.put(record, "delay", decision.delay());
    return record.put("masked", decision.isMasked()).put("decoder", decoder);
  }

  /** Reads a decision. Its record lacks the plain SVM's score, so that is NaN. */
  public static Decoder.Decision decision(JsonNode record) {
    return new Decoder.Decision(
        new Stimulus(record.path("onset").asDouble(), record.path("label").asText("")),
        Json.optionalNumber(record, "score"),
        record.path("predicted").asText(""),
        Json.optionalNumber(record, "delay"),
        Double.NaN);
  }

  public static ObjectNode of(Average average) {
    List<Channel> channels = average.channels();
    Unit unit = Unit.readable(channels.get(average.shown()).unit());
    ObjectNode record =
        Json.object()
            .put("label", average.label())
            .put("time", average.time())
            .put("channel", channels.get(average.shown()).name())
            .put("watched", average.watched())
            .put("unit", unit.base())
            .put("from", average.from())
            .put("step", 1 / average.sfreq())
            .setAll(of(average.peak(), unit));
    Average.Peak baseline = average.baseline();
    record.set("baseline", baseline == null ? null : of(baseline, unit));
    ArrayNode others = record.putArray("others");
    boolean fits = channels.size() * average.values()[0].length <= MAX_VALUES;
    for (int c = 0; fits && c < channels.size(); c++) {
      Unit own = Unit.readable(channels.get(c).unit());
      if (c != average.shown()) {
        ObjectNode other = others.addObject().put("channel", channels.get(c).name());
        put(other.put("unit", own.base()).putArray("values"), average.values()[c], own);
      }
    }
    return record;
  }

  private static ObjectNode of(Average.Peak peak, Unit unit) {
    ObjectNode record = Json.object().put("trials", peak.trials()).put("latency", peak.latency());
    Json.put(record, "amplitude", peak.amplitude() / unit.factor());
    Json.put(record, "noise", peak.noise() / unit.factor());
    put(record.putArray("values"), peak.wave(), unit);
    return record;
  }

  private static void put(ArrayNode list, double[] wave, Unit unit) {
    Numbers.addRounded(list, Arrays.stream(wave).map(value -> value / unit.factor()).toArray());
  }
}
