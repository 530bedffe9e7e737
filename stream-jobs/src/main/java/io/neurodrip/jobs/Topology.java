package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.BrokerFacts;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import java.time.Duration;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.FilterFunction;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/**
 * The job: samples are cut into epochs and coded, and what is found meets the stimuli in windows.
 *
 * <p>There are no watermarks. They are per partition, so one paused recording would stall the
 * others; each recording carries its own progress instead. The windows are a task of their own, so
 * a long fit holds up no coding.
 */
public final class Topology {
  private Topology() {}

  /** The job between Kafka's topics, ready for a cluster. */
  public static JobGraph graph(
      Configuration configuration, KafkaAccess kafka, JobSettings settings, Deployment deployment) {
    StreamExecutionEnvironment env = new StreamExecutionEnvironment(configuration);
    define(env, kafka, settings, deployment);
    return env.getStreamGraph().getJobGraph();
  }

  /** Starts it from within {@code flink run}, whose parallelism is handed to {@code deploying}. */
  public static void submit(
      KafkaAccess kafka, JobSettings settings, IntFunction<Deployment> deploying) throws Exception {
    StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
    Deployment deployment = deploying.apply(Math.max(1, env.getParallelism()));
    env.configure(deployment.configuration(kafka.prefix()));
    define(env, kafka, settings, deployment);
    env.executeAsync();
  }

  private static void define(
      StreamExecutionEnvironment env,
      KafkaAccess kafka,
      JobSettings settings,
      Deployment deployment) {
    BrokerFacts broker = BrokerFacts.of(kafka);
    define(
        env,
        topic -> KafkaEnds.source(kafka, topic),
        name -> KafkaEnds.sink(kafka, broker, deployment.delivery(), name),
        settings,
        new Surroundings(deployment.maxRecordings(), kafka));
  }

  private static void define(
      StreamExecutionEnvironment env,
      Function<Topic, Source<Incoming, ?, ?>> sources,
      Function<String, Sink<Outgoing>> sinks,
      JobSettings settings,
      Surroundings surroundings) {
    env.configure(
        new Configuration()
            .set(PipelineOptions.GENERIC_TYPES, false)
            .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
            .set(PipelineOptions.OBJECT_REUSE, true)
            // Each record leaves at once, which also spares a thread per output that wakes to
            // flush.
            .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ZERO));

    DataStream<Incoming> stimuli = read(env, sources, Topic.STIMULI).setParallelism(1);
    DataStream<Incoming> control = read(env, sources, Topic.CONTROL).setParallelism(1);
    DataStream<Incoming> cues =
        stimuli.union(only(control, record -> Instruction.isOne(record.value()), "instructions"));

    SingleOutputStreamOperator<Outgoing> coded =
        read(env, sources, Topic.SAMPLES)
            .union(cues)
            .keyBy(Incoming::recording)
            .connect(
                only(control, record -> !Instruction.isOne(record.value()), "publications")
                    .broadcast(Publications.DICTIONARIES, Publications.DECODERS))
            .process(new CodingOperator(settings, surroundings))
            .name("coding")
            .uid("coding");
    coded.sinkTo(sinks.apply("coding")).name("coding results").uid("coding-results");

    coded
        .getSideOutput(CodingOperator.HANDOVERS)
        .keyBy(Handover::recording)
        .connect(cues.keyBy(Incoming::recording))
        .process(new WindowsOperator(settings, surroundings))
        .name("windows")
        .uid("windows")
        .sinkTo(sinks.apply("windows"))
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
