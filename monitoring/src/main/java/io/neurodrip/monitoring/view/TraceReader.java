package io.neurodrip.monitoring.view;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import org.apiguardian.api.API;

/** Reads past traces back from the topic {@code previews}. */
@API(status = API.Status.INTERNAL)
public final class TraceReader {
  /** In a recording's opening, the first known wall time may be later than the traces wanted. */
  private static final double OPENING_SECONDS = 20;

  /** How much earlier the reading then begins. */
  private static final long MARGIN_MILLIS = 2500;

  private static final Duration POLL = Duration.ofMillis(500);
  private static final Duration PATIENCE = Duration.ofSeconds(5);

  private TraceReader() {}

  /**
   * Adds the traces and stimuli to a stretch from {@link Timeline#around}. There are none if the
   * topic no longer holds them.
   */
  public static ObjectNode complete(
      ObjectNode stretch, KafkaAccess kafka, String recording, long take) {
    double start = stretch.path("start").asDouble();
    double end = start + stretch.path("seconds").asDouble();
    ArrayNode traces = stretch.putArray("traces");
    ArrayNode stimuli = stretch.putArray("stimuli");
    long deadline = System.nanoTime() + PATIENCE.toNanos();
    try (ResultReader reader = new ResultReader(kafka, Set.of(Topic.PREVIEWS))) {
      long margin = start < OPENING_SECONDS ? MARGIN_MILLIS : 0;
      reader.skipTo(Math.max(0, stretch.remove("since").asLong() - margin));
      boolean isPast = false;
      while (!isPast && System.nanoTime() - deadline < 0) {
        List<ResultReader.Result> batch = reader.poll(POLL);
        isPast = batch.isEmpty() && !traces.isEmpty();
        for (ResultReader.Result result : batch) {
          ObjectNode json = result.json();
          double onset = json.path("onset").asDouble();
          if (result.recording().equals(recording) && result.take() == take) {
            isPast |= json.has("data") && onset > end - 0.5;
            if (onset > start - 0.5 && onset < end) {
              (json.has("data") ? traces : stimuli)
                  .add(json.remove(List.of("id", "recording", "type", "appended")));
            }
          }
        }
      }
    }
    return stretch;
  }
}
