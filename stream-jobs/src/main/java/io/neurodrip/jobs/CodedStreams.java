package io.neurodrip.jobs;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.recording.Activation;
import io.neurodrip.core.recording.Mask;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.util.Collector;

/** What {@link SparseCoding} finds. The first field of each tuple is the recording's id. */
public final class CodedStreams {
  /**
   * How one label drives one atom in one window. What cannot be estimated is NaN.
   *
   * @param baseline the atom's events a second that no stimulus explains
   * @param alpha its extra events per stimulus
   * @param driven whether {@code p} holds at a false discovery rate of 5% over the window
   */
  public record Intensity(
      double start,
      double end,
      int atom,
      String label,
      int stimuli,
      double baseline,
      double alpha,
      double latency,
      double jitter,
      double p,
      boolean driven) {}

  private final DataStream<Tuple2<String, Activation>> activations;
  private final DataStream<Tuple2<String, Mask>> masks;
  private final DataStream<Tuple2<String, Intensity>> intensities;
  private final DataStream<Tuple2<String, String>> problems;

  CodedStreams(String name, DataStream<Outgoing> coded, DataStream<Outgoing> windows) {
    activations =
        read(
                coded,
                Set.of(Topic.ACTIVATIONS),
                Activation.class,
                json -> List.of(Results.activation(json)))
            .uid(name + "-activations");
    masks =
        read(coded, Set.of(Topic.MASKS), Mask.class, json -> List.of(Results.mask(json)))
            .uid(name + "-masks");
    intensities =
        read(windows, Set.of(Topic.INTENSITIES), Intensity.class, CodedStreams::rows)
            .uid(name + "-intensities");
    problems =
        read(
                coded.union(windows),
                Set.of(Topic.REJECTED, Topic.STATUS, Topic.ALERTS),
                String.class,
                json ->
                    Stream.of("reason", "message")
                        .filter(json::has)
                        .map(field -> json.path(field).asText())
                        .toList())
            .uid(name + "-problems");
  }

  public DataStream<Tuple2<String, Activation>> activations() {
    return activations;
  }

  public DataStream<Tuple2<String, Mask>> masks() {
    return masks;
  }

  public DataStream<Tuple2<String, Intensity>> intensities() {
    return intensities;
  }

  /** In words: each block or stimulus that was refused, each notice, and each fault. */
  public DataStream<Tuple2<String, String>> problems() {
    return problems;
  }

  private static List<Intensity> rows(JsonNode window) {
    return window
        .path("atoms")
        .valueStream()
        .flatMap(
            atom ->
                atom.path("drivers")
                    .valueStream()
                    .map(
                        driver ->
                            new Intensity(
                                number(window, "start"),
                                number(window, "end"),
                                atom.path("atom").asInt(),
                                driver.path("label").asText(),
                                driver.path("stimuli").asInt(),
                                number(atom, "baseline"),
                                number(driver, "alpha"),
                                number(driver, "latency"),
                                number(driver, "jitter"),
                                number(driver, "p"),
                                driver.path("driven").asBoolean())))
        .toList();
  }

  private static double number(JsonNode record, String field) {
    return record.hasNonNull(field) ? record.path(field).asDouble() : Double.NaN;
  }

  private static <T> SingleOutputStreamOperator<Tuple2<String, T>> read(
      DataStream<Outgoing> results,
      Set<Topic> topics,
      Class<T> type,
      MapFunction<JsonNode, List<T>> parse) {
    return results.flatMap(
        (Outgoing result, Collector<Tuple2<String, T>> out) -> {
          if (topics.contains(result.topic())) {
            parse
                .map(Json.parse(result.value()))
                .forEach(one -> out.collect(Tuple2.of(result.recording(), one)));
          }
        },
        Types.TUPLE(Types.STRING, TypeInformation.of(type)));
  }
}
