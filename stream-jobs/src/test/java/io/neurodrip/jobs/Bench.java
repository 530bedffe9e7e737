package io.neurodrip.jobs;

import static java.util.Comparator.comparing;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.kafka.KafkaEnds;
import io.neurodrip.jobs.samples.CodingOperator;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.windows.ReleasedWindows;
import io.neurodrip.jobs.windows.WindowsOperator;
import io.neurodrip.jobs.windows.WindowsTake;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.stream.Stream;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.common.typeutils.TypeSerializer;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.runtime.checkpoint.OperatorSubtaskState;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.streaming.api.graph.StreamEdge;
import org.apache.flink.streaming.api.graph.StreamGraph;
import org.apache.flink.streaming.api.graph.StreamNode;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.operators.StreamOperator;
import org.apache.flink.streaming.api.operators.TwoInputStreamOperator;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.apache.flink.streaming.util.AbstractStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedOneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.KeyedTwoInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.OneInputStreamOperatorTestHarness;
import org.apache.flink.streaming.util.TwoInputStreamOperatorTestHarness;
import org.apache.flink.util.InstantiationUtil;
import org.apache.flink.util.OutputTag;

/**
 * The job's own topology, on a clock of ours. Each operator of its stream graph runs in one of
 * Flink's harnesses, and records follow the graph's edges through their serializers.
 */
final class Bench {

  private final JobSettings settings;
  private final List<Outgoing> results = new ArrayList<>();
  private final Map<StreamNode, AbstractStreamOperatorTestHarness<Object>> harnesses =
      new LinkedHashMap<>();
  private StreamGraph graph;
  private long offset;
  long controls;
  private long now;

  /** These take effect at the next restart. */
  List<Analysis.Named<SampleTake>> onSamples = Topology.ON_SAMPLES;

  int maxRecordings = 3;

  List<Analysis.Named<WindowsTake>> onFindings = Topology.ON_FINDINGS;

  /** The broker's time for the records that follow. */
  long appended;

  /** The partition of the samples that follow. */
  int partition;

  Bench(JobSettings settings) throws Exception {
    this.settings = settings;
    open(Map.of());
  }

  private void open(Map<String, OperatorSubtaskState> states) throws Exception {
    StreamExecutionEnvironment env = new StreamExecutionEnvironment();
    env.setParallelism(1);
    KafkaAccess unused = new KafkaAccess("127.0.0.1:1");
    Topology.define(
        env,
        topic -> KafkaEnds.source(unused, topic),
        name -> new DiscardingSink<>(),
        new ReleasedWindows(settings, new SessionSerializer()),
        new CodingOperator(settings, onSamples, maxRecordings, new SessionSerializer(), null),
        new WindowsOperator(settings, onFindings, new SessionSerializer(), null));
    graph = env.getStreamGraph();
    harnesses.clear();
    // A checkpoint passes the operators in the order of their ids, and the graph keeps no order.
    for (StreamNode node :
        graph.getStreamNodes().stream().sorted(comparing(StreamNode::getId)).toList()) {
      if (!node.getInEdges().isEmpty() && !node.getOutEdges().isEmpty()) {
        AbstractStreamOperatorTestHarness<Object> harness = harness(node);
        harnesses.put(node, harness);
        harness.setup(
            node.getTypeSerializerOut() == null ? null : cast(node.getTypeSerializerOut()));
        if (states.containsKey(node.getTransformationUID())) {
          harness.initializeState(states.get(node.getTransformationUID()));
        }
        harness.open();
      }
    }
  }

  private static AbstractStreamOperatorTestHarness<Object> harness(StreamNode node)
      throws Exception {
    StreamOperator<?> operator = InstantiationUtil.clone(node.getOperator());
    KeySelector<?, ?>[] keys = node.getStatePartitioners();
    if (operator instanceof TwoInputStreamOperator<?, ?, ?>) {
      return new KeyedTwoInputStreamOperatorTestHarness<String, Object, Object, Object>(
          cast(operator), cast(keys[0]), null, Types.STRING);
    }
    OneInputStreamOperator<Object, Object> single = cast(operator);
    return keys.length == 0
        ? new OneInputStreamOperatorTestHarness<>(single)
        : new KeyedOneInputStreamOperatorTestHarness<String, Object, Object>(
            single, cast(keys[0]), Types.STRING);
  }

  @SuppressWarnings({
    "unchecked",
    "TypeParameterUnusedInFormals"
  }) // A stream graph has lost its types.
  private static <T> T cast(Object value) {
    return (T) value;
  }

  /** Takes a checkpoint, and goes on from it in new operators after some time. */
  void restart(Duration outage) throws Exception {
    restore();
    pass(outage);
  }

  /** As a restart, before any timer has fired. */
  void restore() throws Exception {
    Map<String, OperatorSubtaskState> states = new HashMap<>();
    for (var entry : harnesses.entrySet()) {
      entry.getValue().prepareSnapshotPreBarrier(1);
      drain(entry.getKey());
      states.put(entry.getKey().getTransformationUID(), entry.getValue().snapshot(1, now));
    }
    close();
    open(states);
  }

  void sample(String recording, SampleMessage message) throws Exception {
    sample(recording, message.encode());
  }

  void sample(String recording, byte[] value) throws Exception {
    read(recording, Topic.SAMPLES, offset++, value);
  }

  void control(String recording, byte[] value) throws Exception {
    read(recording, Topic.CONTROL, controls++, value);
  }

  void stimulus(String recording, StimulusMessage message) throws Exception {
    stimulus(recording, message.encode());
  }

  void stimulus(String recording, byte[] value) throws Exception {
    read(recording, Topic.STIMULI, 0, value);
  }

  private void read(String recording, Topic topic, long at, byte[] value) throws Exception {
    for (StreamEdge edge : node(topic.label()).getOutEdges()) {
      send(
          edge,
          new Incoming(
              recording,
              topic,
              topic.label(),
              topic == Topic.SAMPLES ? partition : 0,
              at,
              appended,
              value));
    }
  }

  private StreamNode node(String uid) {
    return graph.getStreamNodes().stream()
        .filter(node -> uid.equals(node.getTransformationUID()))
        .findFirst()
        .orElseThrow();
  }

  private void send(StreamEdge edge, Object value) throws Exception {
    StreamNode target = graph.getTargetVertex(edge);
    TypeSerializer<Object> serializer =
        cast(target.getTypeSerializersIn()[Math.max(0, edge.getTypeNumber() - 1)]);
    StreamRecord<Object> record =
        new StreamRecord<>(
            InstantiationUtil.deserializeFromByteArray(
                serializer, InstantiationUtil.serializeToByteArray(serializer, value)));
    if (!harnesses.containsKey(target)) {
      results.add((Outgoing) record.getValue());
      return;
    }
    if (edge.getTypeNumber() == 0) {
      Bench.<OneInputStreamOperatorTestHarness<Object, Object>>cast(harnesses.get(target))
          .processElement(record);
    } else if (edge.getTypeNumber() == 1) {
      Bench.<TwoInputStreamOperatorTestHarness<Object, Object, Object>>cast(harnesses.get(target))
          .processElement1(record);
    } else {
      Bench.<TwoInputStreamOperatorTestHarness<Object, Object, Object>>cast(harnesses.get(target))
          .processElement2(record);
    }
    drain(target);
  }

  private void drain(StreamNode node) throws Exception {
    AbstractStreamOperatorTestHarness<Object> harness = harnesses.get(node);
    Map<StreamEdge, List<?>> sent = new LinkedHashMap<>();
    List<?> main = List.copyOf(harness.getOutput());
    harness.getOutput().clear();
    for (StreamEdge edge : node.getOutEdges()) {
      Queue<?> side =
          edge.getOutputTag() == null
              ? null
              : harness.getSideOutput(Bench.<OutputTag<Object>>cast(edge.getOutputTag()));
      sent.put(
          edge, edge.getOutputTag() == null ? main : side == null ? List.of() : List.copyOf(side));
      Optional.ofNullable(side).ifPresent(Queue::clear);
    }
    for (var entry : sent.entrySet()) {
      for (Object record : entry.getValue()) {
        send(entry.getKey(), ((StreamRecord<?>) record).getValue());
      }
    }
  }

  void pass(Duration time) throws Exception {
    now += time.toMillis();
    for (var harness : harnesses.values()) {
      harness.setProcessingTime(now);
    }
    for (StreamNode node : harnesses.keySet()) {
      drain(node);
    }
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

  /** Timers, of which each session that is held has one. */
  int held() {
    return Stream.of("coding", "fits")
        .mapToInt(uid -> harnesses.get(node(uid)).numProcessingTimeTimers())
        .sum();
  }

  void close() throws Exception {
    for (var harness : harnesses.values()) {
      harness.close();
    }
  }
}
