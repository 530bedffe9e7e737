package io.neurodrip.connectors.wire;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apiguardian.api.API;

/** Counts what coding does in a take, and publishes that about once a second. It is not saved. */
@API(status = API.Status.INTERNAL)
public final class Meter {
  private static final long PERIOD_MILLIS = 1000;
  private static final int MAX_SOLVES = 64;

  public long samples;
  public long activations;
  public double masked;
  private final List<Double> solves = new ArrayList<>();
  private double coded;
  private long published;

  /** Counts a block of some {@code seconds} of signal, which took {@code nanos} to code. */
  public void solved(double seconds, long nanos) {
    coded += seconds;
    if (solves.size() < MAX_SOLVES) {
      solves.add((double) nanos / 1e9);
    }
  }

  /** What has been counted since the last record, if one is due. */
  public Optional<ObjectNode> record(long appended, boolean last, long now) {
    if ((samples == 0 && coded == 0) || (!last && now < published + PERIOD_MILLIS)) {
      return Optional.empty();
    }
    ObjectNode record =
        Json.object()
            .put("samples", samples)
            .put("activations", activations)
            .put("coded", coded)
            .put("masked", masked);
    double lag = Math.max(0, (double) (now - appended) / 1000);
    Json.put(record, "lag", appended > 0 && samples > 0 ? lag : Double.NaN);
    solves.forEach(record.putArray("solves")::add);
    solves.clear();
    samples = 0;
    activations = 0;
    masked = 0;
    coded = 0;
    published = now;
    return Optional.of(record);
  }
}
