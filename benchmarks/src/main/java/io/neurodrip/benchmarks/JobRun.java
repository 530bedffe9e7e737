package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Converters;
import io.neurodrip.cli.options.JobOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.AnswerRecord;
import io.neurodrip.connectors.wire.Binding;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.Publication;
import io.neurodrip.connectors.wire.Results;
import io.neurodrip.core.recording.Block;
import io.neurodrip.jobs.JobSettings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import picocli.CommandLine;

/** The job, between the topics of a broker in this JVM. It takes recordings one after another. */
final class JobRun implements AutoCloseable {
  /** A block has about so many values, and at least a second. The results do not depend on that. */
  private static final int BLOCK_VALUES = 2048;

  private final Teardown teardown = new Teardown();
  private final KafkaAccess kafka;
  private final EmbeddedJob job;
  private final ResultReader reader;
  private int played;

  /** With no option set, other than those that are given as on the command line. */
  JobRun(String... options) {
    Path scratch = teardown.scratchFolder();
    kafka =
        new KafkaAccess(
            teardown.start(() -> new EmbeddedBroker(scratch.resolve("kafka"), 0)).address());
    kafka.createTopics();
    JobOptions given = new JobOptions();
    CommandLine parser = new CommandLine(given);
    Converters.register(parser);
    parser.parseArgs(options);
    JobSettings settings = given.settings(null, false, JobSettings.DEFAULT_SILENCE);
    job = teardown.start(() -> EmbeddedJob.once(scratch.resolve("flink"), kafka, settings));
    reader =
        teardown.start(
            () ->
                new ResultReader(
                    kafka,
                    Set.of(
                        Topic.ALERTS,
                        Topic.STATUS,
                        Topic.WATCH,
                        Topic.ACTIVATIONS,
                        Topic.MASKS,
                        Topic.DICTIONARIES)));
  }

  /** Plays a recording to its end, and returns the alerts that were raised, in order. */
  List<JsonNode> raised(Signal signal) {
    return raisedIn(results(signal));
  }

  /** Plays a recording to its end, and returns the answers over all of it. */
  AnswerRecord answers(Signal signal) {
    return Binding.read(
        of(results(signal), Topic.WATCH).get(0).path("experiment"), AnswerRecord.class);
  }

  /** Plays a recording to its end. */
  Outcome play(Signal signal) {
    Map<Topic, List<ObjectNode>> results = results(signal);
    List<ObjectNode> dictionaries = of(results, Topic.DICTIONARIES);
    ObjectNode last = dictionaries.get(dictionaries.size() - 1);
    return new Outcome(
        of(results, Topic.ACTIVATIONS).stream().map(Results::activation).toList(),
        of(results, Topic.MASKS).stream().map(Results::mask).toList(),
        DictionaryFile.decode(Publication.archiveOf(last), "the dictionary"),
        Json.list(last, "gained").stream().map(JsonNode::asDouble).toList(),
        raisedIn(results));
  }

  private static List<ObjectNode> of(Map<Topic, List<ObjectNode>> results, Topic topic) {
    return results.getOrDefault(topic, List.of());
  }

  private Map<Topic, List<ObjectNode>> results(Signal signal) {
    String id = "recording-" + played++;
    try (RecordingPublisher publisher = new RecordingPublisher(kafka, id, signal.layout(), true)) {
      signal.stimuli().forEach(publisher::stimulus);
      publisher.progress(2 * signal.duration());
      Block all = new Block(0, Double.NaN, signal.channels(), signal.values());
      int size = (int) Math.max(signal.layout().sfreq(), (double) BLOCK_VALUES / signal.channels());
      for (int first = 0; first < signal.samples(); first += size) {
        publisher.samples(all.slice(first, Math.min(signal.samples(), first + size)));
      }
      publisher.end();
    }
    Map<Topic, List<ObjectNode>> results = new EnumMap<>(Topic.class);
    List<JsonNode> counts = new ArrayList<>();
    Predicate<Topic> isDue =
        topic ->
            of(results, topic).size()
                < counts.stream().mapToInt(one -> one.path(topic.label()).asInt()).sum();
    // Each of the two operators says at its end how many results it has sent.
    while (counts.size() < 2
        || Stream.of(Topic.ALERTS, Topic.ACTIVATIONS, Topic.MASKS, Topic.DICTIONARIES)
            .anyMatch(isDue)) {
      job.requireAlive();
      for (ResultReader.Result result : reader.poll(Duration.ofMillis(100))) {
        ObjectNode json = result.json();
        if (!result.recording().equals(id)) {
          continue;
        }
        if (result.topic() != Topic.STATUS && result.topic() != Topic.WATCH) {
          results.computeIfAbsent(result.topic(), topic -> new ArrayList<>()).add(json);
        } else if (json.has("counts") || json.has("duration")) {
          if (json.has("counts")) {
            results.put(Topic.WATCH, List.of(json));
          }
          counts.add(json.has("counts") ? json.path("counts") : json);
        } else if (json.path("state").asText().equals("failed")) {
          throw new IllegalStateException(json.toString());
        }
      }
    }
    return results;
  }

  private static List<JsonNode> raisedIn(Map<Topic, List<ObjectNode>> results) {
    return of(results, Topic.ALERTS).stream()
        .map(JsonNode.class::cast)
        .filter(alert -> alert.path("state").asText().equals("raised"))
        .sorted(Comparator.comparingDouble(alert -> alert.path("time").asDouble()))
        .toList();
  }

  @Override
  public void close() {
    teardown.close();
  }
}
