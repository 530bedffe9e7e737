package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.state.StateTransfer;
import java.util.Map;
import java.util.TreeMap;

/** Gives a take's results ids that count up, and so are the same after a restart. */
final class Numbering {
  private final String recording;
  private final long take;
  private final Map<String, Long> counts = new TreeMap<>();

  Numbering(String recording, Take take) {
    this.recording = recording;
    this.take = take.offset();
  }

  Outgoing next(Topic topic, ObjectNode result) {
    return next(topic, topic.label(), result);
  }

  /** Two operators that write one topic need a series each. */
  Outgoing next(Topic topic, String series, ObjectNode result) {
    String id =
        recording + "/" + take + "/" + series + "/" + (counts.merge(series, 1L, Long::sum) - 1);
    return new Outgoing(topic, recording, Json.bytes(Results.identified(id, recording, result)));
  }

  long count(Topic topic) {
    return counts.getOrDefault(topic.label(), 0L);
  }

  void transfer(StateTransfer state) {
    state.entries(counts, () -> 0L, state::integer);
  }
}
