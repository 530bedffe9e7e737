package io.neurodrip.jobs.internal.coding;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.jobs.internal.sessions.WallTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Counts what coding does in a take, and publishes that about once a second. It is not saved. */
final class Meter {
  private static final long PERIOD_MILLIS = 1000;
  private static final int MAX_SOLVES = 64;

  long samples;
  long activations;
  double masked;
  private final List<Double> solves = new ArrayList<>();
  private double coded;
  private long published;

  /** A block of so many seconds took so long to code. */
  void solved(double seconds, long nanos) {
    coded += seconds;
    if (solves.size() < MAX_SOLVES) {
      solves.add((double) nanos / 1e9);
    }
  }

  /** What has been counted since the last record, if one is due. */
  Optional<ObjectNode> record(long appended, boolean last, WallTime time) {
    if ((samples == 0 && coded == 0) || (!last && time.now() < published + PERIOD_MILLIS)) {
      return Optional.empty();
    }
    ObjectNode record =
        Json.object()
            .put("samples", samples)
            .put("activations", activations)
            .put("coded", coded)
            .put("masked", masked)
            .put(
                "lag",
                appended > 0 && samples > 0
                    ? Double.valueOf(Math.max(0, (double) (time.now() - appended) / 1000))
                    : null);
    solves.forEach(record.putArray("solves")::add);
    solves.clear();
    samples = 0;
    activations = 0;
    masked = 0;
    coded = 0;
    published = time.now();
    return Optional.of(record);
  }
}
