package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job: samples are coded, and what is found meets the stimuli in windows.
 *
 * <p>There are no watermarks. They are per partition, so one paused recording would stall the
 * others; each recording carries its own progress instead. The windows are a task of their own, so
 * a long fit holds up no coding.
 */
public final class Topology {
  private Topology() {}

  /** The job between Kafka's topics. */
  public static void define(
      StreamExecutionEnvironment env, KafkaAccess kafka, JobSettings settings) {
    define(env, topic -> KafkaEnds.source(kafka, topic), () -> KafkaEnds.sink(kafka), settings);
  }

  static void define(
      StreamExecutionEnvironment env,
      Function<Topic, Source<Incoming, ?, ?>> sources,
      Supplier<Sink<Outgoing>> sinks,
      JobSettings settings) {
    env.configure(
        new Configuration()
            .set(PipelineOptions.GENERIC_TYPES, false)
            .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
            .set(PipelineOptions.OBJECT_REUSE, true)
            .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ofMillis(1)));

    DataStream<Incoming> stimuli = read(env, sources, Topic.STIMULI).setParallelism(1);
    DataStream<Incoming> control = read(env, sources, Topic.CONTROL).setParallelism(1);
    boolean seeds = !settings.learning().seeded().isEmpty();

    SingleOutputStreamOperator<Outgoing> coded =
        read(env, sources, Topic.SAMPLES)
            .union(only(stimuli, record -> seeds, "seed-stimuli"))
            .keyBy(Incoming::recording)
            .connect(
                only(control, record -> !Instruction.isOne(record.value()), "publications")
                    .broadcast(Publications.STATE))
            .process(new CodingOperator(settings))
            .name("coding")
            .uid("coding");
    coded.sinkTo(sinks.get()).name("coding results").uid("coding-results");

    coded
        .getSideOutput(CodingOperator.HANDOVERS)
        .keyBy(Handover::recording)
        .connect(
            stimuli
                .union(only(control, record -> Instruction.isOne(record.value()), "instructions"))
                .keyBy(Incoming::recording))
        .process(new WindowsOperator(settings))
        .name("windows")
        .uid("windows")
        .sinkTo(sinks.get())
        .name("window results")
        .uid("window-results");
  }

  private static SingleOutputStreamOperator<Incoming> read(
      StreamExecutionEnvironment env,
      Function<Topic, Source<Incoming, ?, ?>> sources,
      Topic topic) {
    return env.fromSource(sources.apply(topic), WatermarkStrategy.noWatermarks(), topic.label())
        .uid(topic.label());
  }

  private static DataStream<Incoming> only(
      DataStream<Incoming> records, FilterFunction<Incoming> wanted, String name) {
    return records.filter(wanted).setParallelism(1).name(name).uid(name);
  }
}
