package io.neurodrip.jobs;

import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.conditioning.Derivations;
import io.neurodrip.core.conditioning.Montage;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.dictionary.Dictionary;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.recording.Block;
import io.neurodrip.core.recording.Layout;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.jobs.samples.CodingOperator;
import io.neurodrip.jobs.windows.WindowsOperator;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.apache.flink.api.common.functions.FlatMapFunction;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.java.functions.KeySelector;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/**
 * Attaches neurodrip's coding, masks and windowed intensities to the streams of any Flink job, with
 * no Kafka. They are the operators of our own job, and are checkpointed with yours.
 *
 * <pre>{@code
 * CodedStreams found = SparseCoding.of(layout, dictionary)
 *     .samples(readings, Reading::patient, Reading::toBlock)
 *     .stimuli(cues, Cue::patient, Cue::toStimulus)
 *     .attach("eeg");
 * found.activations().print();
 * }</pre>
 *
 * <p>A recording begins with its first block, and ends with its streams or after a silence: an
 * hour, unless {@link #endAfter} sets it. The job must run in streaming mode.
 */
public final class SparseCoding {
  private final Layout layout;
  private final Dictionary dictionary;
  private DetectorSettings detector = DetectorSettings.DEFAULTS;
  private WindowSettings windows = WindowSettings.DEFAULTS;
  private Duration silence = JobSettings.DEFAULT_SILENCE;
  private @Nullable Function<byte[], SingleOutputStreamOperator<Incoming>> samples;
  private @Nullable SingleOutputStreamOperator<Incoming> stimuli;

  private SparseCoding(Layout layout, Dictionary dictionary) {
    this.layout = layout;
    this.dictionary = dictionary;
  }

  /** For recordings that all have this layout. */
  public static SparseCoding of(Layout layout, Dictionary dictionary) {
    return new SparseCoding(layout, dictionary);
  }

  /** Each recording's blocks, which may repeat or come slightly out of order. */
  public <T> SparseCoding samples(
      DataStream<T> stream, KeySelector<T, String> recording, MapFunction<T, Block> block) {
    samples =
        start ->
            records(
                stream,
                new Blocks<>(
                    stream.getExecutionEnvironment().clean(recording),
                    stream.getExecutionEnvironment().clean(block),
                    start));
    return this;
  }

  /**
   * Each recording's stimuli, in order of onset. A window closes once a stimulus lies past its end,
   * or else 5 s after its samples have come; a later stimulus counts in the later windows.
   */
  public <T> SparseCoding stimuli(
      DataStream<T> stream, KeySelector<T, String> recording, MapFunction<T, Stimulus> stimulus) {
    stimuli =
        records(
            stream,
            (T item, Collector<Incoming> out) -> {
              Stimulus one = stimulus.map(item);
              out.collect(
                  record(
                      recording.getKey(item),
                      Topic.STIMULI,
                      new StimulusMessage.AtOnset(one, "").encode()));
              out.collect(
                  record(
                      recording.getKey(item),
                      Topic.STIMULI,
                      new StimulusMessage.Progress(one.onset(), "").encode()));
            });
    return this;
  }

  /** How to condition, code and mask; the commands' defaults otherwise. */
  public SparseCoding detector(DetectorSettings settings) {
    detector = settings;
    return this;
  }

  /** The windows and their fit; the commands' defaults otherwise. */
  public SparseCoding windows(WindowSettings settings) {
    windows = settings;
    return this;
  }

  /**
   * Ends a recording after so long with no block, and not after an hour. Its id may then begin
   * again.
   */
  public SparseCoding endAfter(Duration wait) {
    silence = wait;
    return this;
  }

  /**
   * Adds the operators to the job, with uids that start with a name.
   *
   * @throws BadInputException if there are no samples, or the dictionary cannot code this layout
   */
  public CodedStreams attach(String name) {
    if (samples == null) {
      throw new BadInputException("give the samples before attaching " + name);
    }
    Montage montage = Montage.AS_RECORDED.or(dictionary.montage());
    var unused =
        new DetectorPlan(
            name, Derivations.of(montage, layout, name).layout(), dictionary, detector);
    JobSettings settings =
        new JobSettings(
            DictionaryFile.encode(dictionary),
            detector,
            LearningSettings.DEFAULTS,
            JobSettings.DEFAULT_CALIBRATION,
            windows,
            AlertRules.DEFAULTS,
            silence,
            AverageSettings.DEFAULTS,
            new byte[0],
            false,
            montage);
    DataStream<Incoming> blocks =
        samples
            .apply(new SampleMessage.Start(layout, stimuli != null, "").encode())
            .uid(name + "-samples");
    SingleOutputStreamOperator<Outgoing> coded =
        Topology.code(
            stimuli == null ? blocks : blocks.union(stimuli.uid(name + "-stimuli")),
            blocks
                .filter(record -> false)
                .setParallelism(blocks.getParallelism())
                .uid(name + "-no-control"),
            new CodingOperator(
                settings,
                List.of(Topology.ON_SAMPLES.get(0)),
                Integer.MAX_VALUE,
                new SessionSerializer(),
                null),
            name + "-coding");
    return new CodedStreams(
        name,
        coded,
        Topology.fit(
            coded,
            new WindowsOperator(
                settings, List.of(Topology.ON_FINDINGS.get(0)), new SessionSerializer(), null),
            name + "-windows"));
  }

  /** With its input's parallelism it is chained to that, and so keeps the order. */
  private static <T> SingleOutputStreamOperator<Incoming> records(
      DataStream<T> stream, FlatMapFunction<T, Incoming> convert) {
    return stream
        .flatMap(convert, TypeInformation.of(Incoming.class))
        .setParallelism(stream.getParallelism());
  }

  private static Incoming record(String recording, Topic kind, byte[] value) {
    return new Incoming(recording, kind, kind.label(), 0, 0, 0, value);
  }

  /**
   * Sends each recording's start before its blocks, and again now and then in case it has ended.
   */
  private static final class Blocks<T> implements FlatMapFunction<T, Incoming> {
    private static final long REPEAT_MILLIS = 10_000;

    private final KeySelector<T, String> recording;
    private final MapFunction<T, Block> block;
    private final byte[] start;
    private final Set<String> started = new HashSet<>();
    private long forgetAt;

    Blocks(KeySelector<T, String> recording, MapFunction<T, Block> block, byte[] start) {
      this.recording = recording;
      this.block = block;
      this.start = start;
    }

    @Override
    public void flatMap(T item, Collector<Incoming> out) throws Exception {
      if (System.currentTimeMillis() >= forgetAt) {
        forgetAt = System.currentTimeMillis() + REPEAT_MILLIS;
        started.clear();
      }
      String id = recording.getKey(item);
      if (started.add(id)) {
        out.collect(record(id, Topic.SAMPLES, start));
      }
      out.collect(record(id, Topic.SAMPLES, new SampleMessage.Samples(block.map(item)).encode()));
    }
  }
}
