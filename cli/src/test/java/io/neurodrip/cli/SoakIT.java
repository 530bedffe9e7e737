package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The job in a heap of 512 MB, over a long recording and over many. */
@Tag("long")
@Timeout(value = 60, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SoakIT {
  private static final int HOURS = Integer.getInteger("hours", 3);

  @TempDir Path folder;

  /** The size of a checkpoint that begins after now. */
  private long checkpointSize() throws IOException, InterruptedException {
    String flink = Files.readString(folder.resolve("state/flink.address")).strip();
    long now = System.currentTimeMillis();
    JsonNode last = TestCluster.checkpoints(flink).at("/latest/completed");
    while (last.path("trigger_timestamp").asLong() < now) {
      last = TestCluster.checkpoints(flink).at("/latest/completed");
      Thread.sleep(100);
    }
    assertThat(TestCluster.checkpoints(flink).at("/counts/restored").asInt()).isZero();
    return last.path("state_size").asLong();
  }

  /** What the service's heap holds after a full collection. */
  private static long liveBytes(Service service) throws IOException, InterruptedException {
    String histogram =
        Programs.run(
                "",
                Programs.JAVA.resolveSibling("jcmd"),
                service.process.pid(),
                "GC.class_histogram")
            .strip();
    long bytes = Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
    System.out.println("live heap of " + bytes + " bytes");
    return bytes;
  }

  private static void await(ResultReader reader, Predicate<JsonNode> last) {
    while (reader.poll(Duration.ofSeconds(1)).stream()
        .map(ResultReader.Result::json)
        .filter(last)
        .toList()
        .isEmpty()) {
      Thread.onSpinWait();
    }
  }

  @Test
  void hoursStayFlatAndAThousandRecordingsLeaveNothing() throws Exception {
    DictionaryFile.write(folder.resolve("d.npz"), Simulation.dictionary());
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0)) {
      Service service =
          new Service(
              folder.resolve("service"),
              "--kafka",
              broker.address(),
              "--state",
              folder.resolve("state"),
              "--dictionary",
              folder.resolve("d.npz"),
              "--parallelism",
              1,
              "--checkpoint-interval",
              2);
      KafkaAccess kafka = new KafkaAccess(broker.address());
      try (ResultReader reader = new ResultReader(kafka, Set.of(Topic.INTENSITIES, Topic.STATUS))) {
        long empty = checkpointSize();
        List<Long> heaps = new ArrayList<>();
        List<Long> sizes = hours(kafka, reader, () -> heaps.add(liveBytes(service)));
        assertThat(Collections.max(sizes)).isLessThan(Collections.min(sizes) * 5 / 4);
        // The page's histories fill during the first two hours.
        assertThat(Collections.max(heaps)).isLessThan(heaps.get(1) * 6 / 5);
        aThousand(kafka, reader);
        while (checkpointSize() > empty + 2000) {
          Thread.sleep(500);
        }
        System.out.println(
            "after a thousand recordings: " + checkpointSize() + " bytes; before any: " + empty);
      } finally {
        service.stop();
      }
    }
  }

  private List<Long> hours(KafkaAccess kafka, ResultReader reader, Callable<?> hourly)
      throws Exception {
    Simulation simulation = new Simulation(Scenario.ordinary(1, 128, HOURS * 3600));
    Deque<Stimulus> coming = new ArrayDeque<>(simulation.truth().stimuli());
    List<Long> sizes = new ArrayList<>();
    try (RecordingPublisher publisher =
        new RecordingPublisher(kafka, "long", simulation.layout(), true)) {
      for (int hour = 1; hour <= HOURS; hour++) {
        long began = System.nanoTime();
        for (int second = 3600 * (hour - 1) + 1; second <= 3600 * hour; second++) {
          while (!coming.isEmpty() && coming.element().onset() < second) {
            publisher.stimulus(coming.remove());
          }
          publisher.progress(second);
          publisher.samples(simulation.read(128));
        }
        double end = 3600.0 * hour - 5;
        await(reader, window -> window.path("end").asDouble() == end);
        long millis = (System.nanoTime() - began) / 1_000_000;
        sizes.add(checkpointSize());
        hourly.call();
        System.out.println(
            "hour "
                + hour
                + ": "
                + millis
                + " ms, checkpoint of "
                + sizes.get(hour - 1)
                + " bytes");
      }
      publisher.end();
    }
    return sizes;
  }

  private static void aThousand(KafkaAccess kafka, ResultReader reader) {
    Simulation simulation = new Simulation(Scenario.ordinary(2, 128, 3));
    List<Map.Entry<Topic, byte[]>> records =
        List.of(
            Map.entry(
                Topic.SAMPLES, new SampleMessage.Start(simulation.layout(), true, "t").encode()),
            Map.entry(
                Topic.STIMULI, new StimulusMessage.AtOnset(new Stimulus(1, "tone"), "t").encode()),
            Map.entry(Topic.STIMULI, new StimulusMessage.Progress(3, "t").encode()),
            Map.entry(Topic.SAMPLES, new SampleMessage.Samples(simulation.read(384)).encode()),
            Map.entry(Topic.SAMPLES, new SampleMessage.End().encode()),
            Map.entry(Topic.STIMULI, new StimulusMessage.Progress(100, "t").encode()));
    Set<String> running =
        IntStream.range(0, 1000)
            .mapToObj(i -> "short " + i)
            .collect(Collectors.toCollection(HashSet::new));
    try (KafkaProducer<String, byte[]> producer =
        new KafkaProducer<>(kafka.producer(), new StringSerializer(), new ByteArraySerializer())) {
      running.forEach(
          id ->
              records.forEach(
                  record -> {
                    var unused =
                        producer.send(
                            new ProducerRecord<>(
                                kafka.name(record.getKey()), id, record.getValue()));
                  }));
    }
    await(
        reader,
        status ->
            status.has("duration")
                && running.remove(status.path("recording").asText())
                && running.isEmpty());
  }
}
