package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.neurodrip.core.BadInputException;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.detection.Findings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Channel;
import io.neurodrip.core.recording.ChannelType;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Mask;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.StateBackendOptions;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** The operators in a job of somebody else's, on a real cluster. */
@Timeout(value = 5, unit = TimeUnit.MINUTES)
class SparseCodingTest {
  private static final Simulation SIMULATION =
      new Simulation(
          Scenario.ordinary(1, 128, 60).withArtifacts(List.of(new Scenario.Artifact(25, 1, 300))));
  private static final Block SIGNAL = SIMULATION.read(Integer.MAX_VALUE);
  private static final Queue<Tuple2<String, ?>> FOUND = new ConcurrentLinkedQueue<>();

  private static <T> List<T> found(String recording, Class<T> type) {
    return FOUND.stream()
        .filter(one -> one.f0.equals(recording) && type.isInstance(one.f1))
        .map(one -> type.cast(one.f1))
        .toList();
  }

  private static <T> void keep(DataStream<Tuple2<String, T>> stream) {
    stream
        .filter(one -> FOUND.add(one))
        .uid("keep " + stream.getId())
        .sinkTo(new DiscardingSink<>())
        .uid("sink " + stream.getId());
  }

  @Test
  void twoRecordingsAreCodedAsTheLibraryCodesThemOnRocksDbWithNoKryo() throws Exception {
    StreamExecutionEnvironment env =
        StreamExecutionEnvironment.getExecutionEnvironment(
            new Configuration()
                .set(PipelineOptions.GENERIC_TYPES, false)
                .set(PipelineOptions.AUTO_GENERATE_UIDS, false)
                .set(StateBackendOptions.STATE_BACKEND, "rocksdb"));
    env.setParallelism(2).enableCheckpointing(50);
    DataStream<Long> seconds = env.fromSequence(0, 120).uid("seconds").setParallelism(1);
    CodedStreams streams =
        SparseCoding.of(SIMULATION.layout(), Simulation.dictionary())
            .samples(
                seconds,
                i -> "p" + i % 2,
                i ->
                    i < 120
                        ? SIGNAL.slice(i / 2 * 128, i / 2 * 128 + 128)
                        : new Block(0, 0, 3, new float[3]))
            .stimuli(
                env.fromData(SIMULATION.truth().stimuli()).uid("stimuli"),
                stimulus -> stimulus.onset() < 55 ? "p0" : "mistyped",
                stimulus -> stimulus)
            .windows(new WindowSettings(FitSettings.DEFAULTS, 60, 30, List.of()))
            .attach("eeg");
    keep(streams.activations());
    keep(streams.masks());
    keep(streams.intensities());
    keep(streams.problems());
    env.execute();

    List<Activation> expected = new ArrayList<>();
    List<Mask> masks = new ArrayList<>();
    Detector detector =
        new Detector(
            new DetectorPlan(
                "p", SIMULATION.layout(), Simulation.dictionary(), DetectorSettings.DEFAULTS),
            new Findings() {
              @Override
              public void activation(Activation activation) {
                expected.add(activation);
              }

              @Override
              public void mask(Mask mask) {
                masks.add(mask);
              }
            });
    detector.push(SIGNAL);
    detector.finish();
    assertThat(found("p0", Activation.class))
        .isEqualTo(found("p1", Activation.class))
        .isEqualTo(expected)
        .hasSizeGreaterThan(100);
    assertThat(found("p1", Mask.class))
        .map(Mask::onset)
        .isNotEmpty()
        .isEqualTo(masks.stream().map(Mask::onset).toList());
    assertThat(found("p0", CodedStreams.Intensity.class))
        .filteredOn(row -> row.end() == 60 && row.atom() == 3 && row.label().equals("tone"))
        .singleElement()
        .satisfies(row -> assertThat(row.latency()).isCloseTo(0.18, within(0.02)))
        .matches(CodedStreams.Intensity::driven);
    assertThat(found("mistyped", String.class))
        .anyMatch(problem -> problem.contains("did not start"));
    assertThat(found("p0", String.class))
        .anyMatch(problem -> problem.contains("32 values each, not 3"));
  }

  @Test
  void aDictionaryThatDoesNotFitIsRefusedBeforeTheJobRuns() {
    SparseCoding coding =
        SparseCoding.of(
                new Layout(128, List.of(new Channel("A1", ChannelType.EEG, "uV"))),
                Simulation.dictionary())
            .samples(new StreamExecutionEnvironment().fromData(1), i -> "p", i -> SIGNAL);

    assertThatThrownBy(() -> coding.attach("eeg"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("needs channels");
  }
}
