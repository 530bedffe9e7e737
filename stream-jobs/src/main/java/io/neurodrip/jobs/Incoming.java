package io.neurodrip.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.state.StateTransfer;
import java.util.Arrays;
import java.util.Base64;

/**
 * A record as it came from Kafka. Flink needs it to be public.
 *
 * @param recording its key; empty if it has none, and {@link #BAD_KEY} if that is no id
 * @param topic the topic's full name
 * @param appended when the broker took it, by the broker's clock; 0 if the topic does not say
 */
public record Incoming(
    String recording,
    Topic kind,
    String topic,
    int partition,
    long offset,
    long appended,
    byte[] value) {
  static final String BAD_KEY = "\uFFFD";

  private static final int SHOWN_BYTES = 200;
  private static final int OVERHEAD_BYTES = 150;

  static Incoming blank() {
    return new Incoming("", Topic.STIMULI, "", 0, 0, 0, new byte[0]);
  }

  /** About what it costs to hold. */
  long size() {
    return (long) value.length + OVERHEAD_BYTES;
  }

  void requireKey() {
    if (recording.isEmpty() || recording.equals(BAD_KEY)) {
      throw new BadInputException(
          "the key must be the recording's id: 1 to "
              + RecordingPublisher.MAX_ID_BYTES
              + " bytes of UTF-8");
    }
  }

  Outgoing rejected(String reason) {
    byte[] head = Arrays.copyOf(value, Math.min(value.length, SHOWN_BYTES));
    return answer(
        Topic.REJECTED,
        Json.object()
            .put("reason", reason)
            .put("topic", topic)
            .put("partition", partition)
            .put("offset", offset)
            .put("text", new String(head, UTF_8))
            .put("base64", Base64.getEncoder().encodeToString(head)));
  }

  /** A result about this record, whose id comes from the record's place. */
  Outgoing answer(Topic to, ObjectNode json) {
    return new Outgoing(
        to,
        recording,
        Json.bytes(
            Results.identified(
                topic + "/" + partition + "/" + offset + "/" + to.label() + "/0",
                recording,
                json)));
  }

  Incoming transfer(StateTransfer state) {
    return new Incoming(
        state.text(recording),
        state.constant(kind),
        state.text(topic),
        state.integer(partition),
        state.integer(offset),
        state.integer(appended),
        state.bytes(value));
  }
}
