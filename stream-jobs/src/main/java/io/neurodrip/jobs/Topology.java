package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.BrokerFacts;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Instruction;
import io.neurodrip.jobs.analysis.Analysis;
import io.neurodrip.jobs.cluster.CheckpointFolder;
import io.neurodrip.jobs.coding.CodingAnalysis;
import io.neurodrip.jobs.epochs.AverageAnalysis;
import io.neurodrip.jobs.epochs.DecisionAnalysis;
import io.neurodrip.jobs.kafka.KafkaEnds;
import io.neurodrip.jobs.responses.ExperimentAnalysis;
import io.neurodrip.jobs.responses.ResponseAnalysis;
import io.neurodrip.jobs.samples.CodingOperator;
import io.neurodrip.jobs.samples.SampleTake;
import io.neurodrip.jobs.trends.TrendAnalysis;
import io.neurodrip.jobs.watch.ConnectionAnalysis;
import io.neurodrip.jobs.watch.ElectrodeAnalysis;
import io.neurodrip.jobs.watch.InputAnalysis;
import io.neurodrip.jobs.watch.WatchAnalysis;
import io.neurodrip.jobs.windows.IntensityAnalysis;
import io.neurodrip.jobs.windows.ReleasedWindows;
import io.neurodrip.jobs.windows.WindowsOperator;
import io.neurodrip.jobs.windows.WindowsTake;
import java.time.Duration;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.api.connector.source.Source;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.ExecutionOptions;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.transformations.TwoInputTransformation;

/**
 * The job. The coding operator analyses each recording's samples and stimuli, and raises its
 * alerts. The windows operator fits what that finds.
 *
 * <p>There are no watermarks of Flink's. They are per partition, so one paused recording would
 * stall the others; each recording carries its own progress instead.
 */
public final class Topology {
  /**
   * In the order in which they run, so that a whole is on the board before its parts. The first two
   * may refuse a start.
   */
  static final List<Analysis.Named<SampleTake>> ON_SAMPLES =
      List.of(
          new Analysis.Named<>("coding", CodingAnalysis::new),
          new Analysis.Named<>("trends", TrendAnalysis::new),
          new Analysis.Named<>("electrodes", ElectrodeAnalysis::new),
          new Analysis.Named<>("input", InputAnalysis::new),
          new Analysis.Named<>("decisions", DecisionAnalysis::new),
          new Analysis.Named<>("responses", ResponseAnalysis::new),
          new Analysis.Named<>("averages", AverageAnalysis::new),
          new Analysis.Named<>("experiment", ExperimentAnalysis::new),
          new Analysis.Named<>("watch", WatchAnalysis::new),
          new Analysis.Named<>("connection", ConnectionAnalysis::new));

  static final List<Analysis.Named<WindowsTake>> ON_FINDINGS =
      List.of(new Analysis.Named<>("intensities", IntensityAnalysis::new));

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
    CheckpointFolder.require(Configuration.fromMap(env.getConfiguration().toMap()));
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
        new ReleasedWindows(settings, new SessionSerializer()),
        new CodingOperator(
            settings, ON_SAMPLES, deployment.maxRecordings(), new SessionSerializer(), kafka),
        new WindowsOperator(settings, ON_FINDINGS, new SessionSerializer(), kafka));
  }

  static void define(
      StreamExecutionEnvironment env,
      Function<Topic, Source<Incoming, ?, ?>> sources,
      Function<String, Sink<Outgoing>> sinks,
      ReleasedWindows released,
      CodingOperator coding,
      WindowsOperator windows) {
    env.configure(
        new Configuration()
            .set(PipelineOptions.GENERIC_TYPES, false)
            .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
            .set(PipelineOptions.OBJECT_REUSE, true)
            // Each record leaves at once, which also spares a thread per output that wakes to
            // flush.
            .set(ExecutionOptions.BUFFER_TIMEOUT, Duration.ZERO));
    Function<Topic, SingleOutputStreamOperator<Incoming>> read =
        topic ->
            env.fromSource(sources.apply(topic), WatermarkStrategy.noWatermarks(), topic.label())
                .uid(topic.label());

    DataStream<Incoming> stimuli = read.apply(Topic.STIMULI).setParallelism(1);
    DataStream<Incoming> control = read.apply(Topic.CONTROL).setParallelism(1);
    DataStream<Incoming> instructions =
        control
            .filter(record -> Instruction.isOne(record.value()))
            .setParallelism(1)
            .name("instructions")
            .uid("instructions");

    DataStream<Incoming> inherited =
        instructions
            .keyBy(Incoming::recording)
            .transform("released windows", TypeInformation.of(Incoming.class), released)
            .uid("windows");
    SingleOutputStreamOperator<Outgoing> coded =
        code(
            read.apply(Topic.SAMPLES).union(stimuli, instructions, inherited),
            control,
            coding,
            "coding");
    coded.sinkTo(sinks.apply("coding")).name("coding results").uid("coding-results");
    fit(coded, windows, "fits")
        .sinkTo(sinks.apply("windows"))
        .name("window results")
        .uid("window-results");
  }

  static SingleOutputStreamOperator<Outgoing> code(
      DataStream<Incoming> records,
      DataStream<Incoming> control,
      CodingOperator operator,
      String uid) {
    KeySelector<Incoming, String> recording = Incoming::recording;
    SingleOutputStreamOperator<Outgoing> coded =
        records
            .keyBy(recording)
            .connect(control.broadcast())
            .transform(uid, TypeInformation.of(Outgoing.class), operator)
            .uid(uid);
    // Flink keys the state by itself only where both inputs are keyed.
    @SuppressWarnings("unchecked")
    var both = (TwoInputTransformation<Incoming, Incoming, Outgoing>) coded.getTransformation();
    both.setStateKeySelectors(recording, null);
    both.setStateKeyType(Types.STRING);
    return coded;
  }

  static DataStream<Outgoing> fit(
      SingleOutputStreamOperator<Outgoing> coded, WindowsOperator operator, String uid) {
    return coded
        .getSideOutput(CodingOperator.WINDOWS)
        .keyBy(input -> input.recording)
        .transform(uid, TypeInformation.of(Outgoing.class), operator)
        .uid(uid);
  }
}
