package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.operators.co.CoBroadcastWithKeyedOperator;
import org.apache.flink.streaming.api.operators.co.KeyedCoProcessOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;

/**
 * The job's operators in Flink's harnesses, joined as the topology joins them, on a clock of ours.
 */
final class Bench {
  static final Surroundings SURROUNDINGS = new Surroundings(3, null);

  private final JobSettings settings;
  private final List<Outgoing> results = new ArrayList<>();
  private KeyedTwoInputStreamOperatorTestHarness<String, Incoming, Incoming, Outgoing> coding;
  private KeyedTwoInputStreamOperatorTestHarness<String, Handover, Incoming, Outgoing> windows;
  private long offset;
  private long controls;
  private long now;

  /** The broker's time for the records that follow. */
  long appended;

  Bench(JobSettings settings) throws Exception {
    this.settings = settings;
    build();
    coding.open();
    windows.open();
  }

  private void build() throws Exception {
    coding =
        new KeyedTwoInputStreamOperatorTestHarness<>(
            new CoBroadcastWithKeyedOperator<>(
                new CodingOperator(settings, SURROUNDINGS),
                List.of(Publications.DICTIONARIES, Publications.DECODERS)),
            Incoming::recording,
            null,
            Types.STRING);
    windows =
        new KeyedTwoInputStreamOperatorTestHarness<>(
            new KeyedCoProcessOperator<>(new WindowsOperator(settings, SURROUNDINGS)),
            Handover::recording,
            Incoming::recording,
            Types.STRING);
  }

  /** Takes a checkpoint, and goes on from it in new operators after some time. */
  void restart(Duration outage) throws Exception {
    OperatorSubtaskState codingState = coding.snapshot(1, now);
    OperatorSubtaskState windowsState = windows.snapshot(1, now);
    close();
    build();
    coding.initializeState(codingState);
    windows.initializeState(windowsState);
    coding.open();
    windows.open();
    pass(outage);
  }

  void sample(String recording, SampleMessage message) throws Exception {
    sample(recording, message.encode());
  }

  void sample(String recording, byte[] value) throws Exception {
    coding.processElement1(
        new Incoming(recording, Topic.SAMPLES, "samples", 0, offset++, appended, value), 0);
    drain();
  }

  void control(String recording, byte[] value) throws Exception {
    Incoming record =
        new Incoming(recording, Topic.CONTROL, "control", 0, controls++, appended, value);
    if (Instruction.isOne(value)) {
      coding.processElement1(record, 0);
      windows.processElement2(record, 0);
    } else {
      coding.processElement2(record, 0);
    }
    drain();
  }

  void stimulus(String recording, StimulusMessage message) throws Exception {
    Incoming record =
        new Incoming(recording, Topic.STIMULI, "stimuli", 0, 0, appended, message.encode());
    coding.processElement1(record, 0);
    windows.processElement2(record, 0);
    drain();
  }

  void pass(Duration time) throws Exception {
    now += time.toMillis();
    coding.setProcessingTime(now);
    windows.setProcessingTime(now);
    drain();
  }

  private void drain() throws Exception {
    results.addAll(coding.extractOutputValues());
    coding.getOutput().clear();
    Queue<StreamRecord<Handover>> handovers = coding.getSideOutput(CodingOperator.HANDOVERS);
    while (handovers != null && !handovers.isEmpty()) {
      windows.processElement1(handovers.remove());
    }
    results.addAll(windows.extractOutputValues());
    windows.getOutput().clear();
  }

  List<ObjectNode> on(Topic topic) {
    return results.stream()
        .filter(result -> result.topic() == topic)
        .map(result -> Json.parse(result.value()))
        .toList();
  }

  long count(Topic topic) {
    return results.stream().filter(result -> result.topic() == topic).count();
  }

  /** State entries and timers. */
  int held() {
    return coding.numKeyedStateEntries()
        + windows.numKeyedStateEntries()
        + coding.numProcessingTimeTimers()
        + windows.numProcessingTimeTimers();
  }

  void close() throws Exception {
    coding.close();
    windows.close();
  }
}
