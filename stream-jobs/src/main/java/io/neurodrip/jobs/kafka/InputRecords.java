package io.neurodrip.jobs.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.recording.StimulusPlacement;
import io.neurodrip.core.state.StateTransfer;
import io.neurodrip.jobs.Incoming;
import io.neurodrip.jobs.Outgoing;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collection;
import java.util.function.Consumer;
import org.apiguardian.api.API;

/** Checks, answers and stores the records that the job reads. */
@API(status = API.Status.INTERNAL)
public final class InputRecords {
  /** Stands for a key that is no recording's id. */
  static final String BAD_KEY = "\uFFFD";

  public static final Incoming BLANK = new Incoming("", Topic.STIMULI, "", 0, 0, 0, new byte[0]);
  private static final int SHOWN_BYTES = 200;
  private static final int OVERHEAD_BYTES = 150;

  private InputRecords() {}

  /** About what a record costs to hold. */
  public static long size(Incoming record) {
    return (long) record.value().length + OVERHEAD_BYTES;
  }

  public static void requireKey(Incoming record) {
    if (record.recording().isEmpty() || record.recording().equals(BAD_KEY)) {
      throw new BadInputException(
          "the key must be the recording's id: 1 to "
              + RecordingPublisher.MAX_ID_BYTES
              + " bytes of UTF-8");
    }
  }

  /** Runs a step, and rejects the record if that finds bad input. */
  public static void attempt(Incoming record, Consumer<Outgoing> out, Runnable step) {
    try {
      step.run();
    } catch (BadInputException e) {
      out.accept(rejected(record, String.valueOf(e.getMessage())));
    }
  }

  public static Outgoing rejected(Incoming record, String reason) {
    byte[] head = Arrays.copyOf(record.value(), Math.min(record.value().length, SHOWN_BYTES));
    return answer(
        record,
        Topic.REJECTED,
        Json.object()
            .put("reason", reason)
            .put("topic", record.topic())
            .put("partition", record.partition())
            .put("offset", record.offset())
            .put("text", new String(head, UTF_8))
            .put("base64", Base64.getEncoder().encodeToString(head)));
  }

  /**
   * A result about a record. Its id comes from the record's place and time, since a log that has
   * lost its last records gives their places out again.
   */
  public static Outgoing answer(Incoming record, Topic to, ObjectNode json) {
    String place =
        record.topic()
            + "/"
            + record.partition()
            + "/"
            + record.offset()
            + (record.appended() > 0 ? "-" + record.appended() : "");
    return result(to, place + "/" + to.label() + "/0", record.recording(), json);
  }

  public static Outgoing result(Topic topic, String id, String recording, ObjectNode json) {
    return new Outgoing(topic, recording, Json.bytes(Results.identified(id, recording, json)));
  }

  public static void transfer(StateTransfer state, Collection<Incoming> records) {
    state.items(records, () -> BLANK, record -> transfer(state, record));
  }

  public static void transfer(StateTransfer state, StimulusPlacement<Incoming> placement) {
    placement.transfer(state, BLANK, record -> transfer(state, record));
  }

  private static Incoming transfer(StateTransfer state, Incoming record) {
    return new Incoming(
        state.text(record.recording()),
        state.constant(record.kind()),
        state.text(record.topic()),
        state.integer(record.partition()),
        state.integer(record.offset()),
        state.integer(record.appended()),
        state.bytes(record.value()),
        state.version() >= 4 ? state.integer(record.timestamp()) : 0);
  }
}
