package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.state.StateTransfer;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** Gives a take's results ids that count up, and so are the same after a restart. */
final class Numbering {
  private final String recording;
  private final long take;
  private final Map<String, Long> counts = new TreeMap<>();

  private final Map<String, Long> unsaved = new HashMap<>();
  private final String life = UUID.randomUUID().toString().substring(0, 8);

  Numbering(String recording, Take take) {
    this.recording = recording;
    this.take = take.offset();
  }

  Outgoing next(Topic topic, ObjectNode result) {
    return next(topic, topic.label(), result);
  }

  /** Two operators that write one topic need a series each. */
  Outgoing next(Topic topic, String series, ObjectNode result) {
    return outgoing(topic, series, counts.merge(series, 1L, Long::sum) - 1, result);
  }

  /** For a result that a restart would not repeat, and whose id must so never be used again. */
  Outgoing once(Topic topic, ObjectNode result) {
    String series = topic.label() + "-" + life;
    return outgoing(topic, series, unsaved.merge(series, 1L, Long::sum) - 1, result);
  }

  private Outgoing outgoing(Topic topic, String series, long number, ObjectNode result) {
    return new Outgoing(
        topic,
        recording,
        Json.bytes(
            Results.identified(
                recording + "/" + take + "/" + series + "/" + number, recording, result)));
  }

  long count(Topic topic) {
    return counts.getOrDefault(topic.label(), 0L);
  }

  void transfer(StateTransfer state) {
    state.entries(counts, () -> 0L, state::integer);
  }
}
