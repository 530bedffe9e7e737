package io.neurodrip.jobs;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.FitSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.simulation.Scenario;
import io.neurodrip.core.simulation.Simulation;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An id's samples in several partitions, which the job reads side by side while it catches up. */
class PartitionsTest {
  static final JobSettings SETTINGS =
      new JobSettings(
          DictionaryFile.encode(Simulation.dictionary()),
          DetectorSettings.DEFAULTS,
          new LearningSettings(4, null, false, List.of(), 0),
          10,
          new WindowSettings(FitSettings.DEFAULTS, 30, 10, List.of()),
          AlertRules.DEFAULTS,
          Duration.ofHours(1));
  private static final int SECONDS = 20;
  private static final long NOW = 1_000_000;

  private record Sent(int partition, long time, SampleMessage message) {}

  /** A use of the id, with a record every 10 ms from a time on. */
  private static List<Sent> use(int seed, long from, IntUnaryOperator partitioner) {
    Simulation simulation = new Simulation(Scenario.ordinary(seed, 128, SECONDS));
    List<SampleMessage> messages = new ArrayList<>();
    messages.add(new SampleMessage.Start(simulation.layout(), false, ""));
    IntStream.range(0, 2 * SECONDS)
        .forEach(i -> messages.add(new SampleMessage.Samples(simulation.read(64))));
    messages.add(new SampleMessage.End());
    return IntStream.range(0, messages.size())
        .mapToObj(i -> new Sent(partitioner.applyAsInt(i), from + 10L * i, messages.get(i)))
        .toList();
  }

  /** Reads each partition in order, and the partitions in turns of random length. */
  private static Map<String, ObjectNode> activations(List<Sent> sent, long seed) throws Exception {
    Bench bench = new Bench(SETTINGS);
    bench.pass(Duration.ofMillis(NOW));
    List<Deque<Sent>> partitions =
        new ArrayList<>(
            sent.stream()
                .collect(
                    Collectors.groupingBy(
                        Sent::partition, TreeMap::new, Collectors.toCollection(ArrayDeque::new)))
                .values());
    Random random = new Random(seed);
    while (!partitions.isEmpty()) {
      Deque<Sent> partition = partitions.get(random.nextInt(partitions.size()));
      for (int left = 1 + random.nextInt(30); left > 0 && !partition.isEmpty(); left--) {
        Sent next = partition.remove();
        bench.partition = next.partition;
        bench.appended = next.time;
        bench.sample("r", next.message);
      }
      partitions.removeIf(Deque::isEmpty);
      if (random.nextInt(4) == 0) {
        bench.restore();
      }
      bench.pass(Duration.ofMillis(20));
    }
    for (int step = 0; step < 20; step++) {
      bench.pass(Duration.ofMillis(500));
    }
    assertThat(bench.on(Topic.REJECTED)).isEmpty();
    Map<String, ObjectNode> found =
        bench.on(Topic.ACTIVATIONS).stream()
            .collect(Collectors.toMap(one -> one.path("id").asText(), one -> one));
    bench.close();
    return found;
  }

  private static List<Sent> both(IntUnaryOperator first, IntUnaryOperator second) {
    return Stream.concat(use(1, 5000, first).stream(), use(2, 9000, second).stream()).toList();
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void twoUsesNeverMixWhateverThePartitioner(long seed) throws Exception {
    Map<String, ObjectNode> expected = activations(both(i -> 0, i -> 0), 0);
    assertThat(expected).containsKeys("r/5000/activations/5", "r/9000/activations/5");
    assertThat(activations(both(i -> 6, i -> 3), seed)).isEqualTo(expected);
    assertThat(activations(both(i -> i % 4, i -> i / 9 % 3), seed)).isEqualTo(expected);
  }

  @Test
  void aUseThatIsReadAfterALaterOneHasBegunWaitsForItsEnd() throws Exception {
    Bench bench = new Bench(SETTINGS);
    List<Sent> later = use(2, 9000, i -> 3);
    for (List<Sent> part :
        List.of(later.subList(0, 20), use(1, 5000, i -> 6), later.subList(20, later.size()))) {
      for (Sent next : part) {
        bench.partition = next.partition;
        bench.appended = next.time;
        bench.sample("r", next.message);
        bench.pass(Duration.ofMillis(10));
      }
    }
    for (int step = 0; step < 20; step++) {
      bench.pass(Duration.ofMillis(500));
    }
    assertThat(bench.on(Topic.ACTIVATIONS))
        .containsExactlyInAnyOrderElementsOf(activations(both(i -> 0, i -> 0), 0).values());
    bench.close();
  }
}
