package io.neurodrip.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.detection.Detector;
import io.neurodrip.core.detection.DetectorPlan;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.recording.Stimulus;
import io.neurodrip.core.statistics.Quantiles;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.jspecify.annotations.Nullable;

/**
 * Plays recordings in real time, and times each result from the moment at which the block that
 * makes it final was due. So a stall, of the sender too, is never hidden.
 */
final class Delays {
  static final int BLOCK = 20;
  static final int PER_SECOND = 50;

  /** Left out of the figures, for the compiler's sake. */
  static final int WARM_SECONDS = 40;

  /** The recordings start over this time, as real ones would not all end their windows at once. */
  private static final long STAGGER = TimeUnit.SECONDS.toNanos(5);

  private static final long PERIOD = TimeUnit.SECONDS.toNanos(1) / PER_SECOND;

  /** A result's delay in milliseconds, and the second of its recording. */
  record Timed(Topic topic, int second, double millis) {
    boolean isWarm() {
      return second >= WARM_SECONDS;
    }
  }

  static double quantile(List<Timed> all, Predicate<Timed> counts, double share) {
    double[] millis = all.stream().filter(counts).mapToDouble(Timed::millis).toArray();
    return Quantiles.select(millis, millis.length, share);
  }

  /** Whether each recording has a producer of its own, as real amplifiers do. */
  private boolean hasOwnProducers;

  private final Load load;

  private final int recordings;
  private final int seconds;
  private final Map<Topic, List<Integer>> finalAt = new EnumMap<>(Topic.class);

  private Delays(Load load, int recordings, int seconds) {
    this.load = load;

    this.recordings = recordings;
    this.seconds = WARM_SECONDS + seconds;
  }

  /** Of one recording, whose start and blocks come out as they went in. */
  static Delays ofCopy(Load load, int seconds) {
    Delays delays = new Delays(load, 1, seconds);
    delays.finalAt.put(
        Topic.ACTIVATIONS, IntStream.range(-1, delays.seconds * PER_SECOND).boxed().toList());
    return delays;
  }

  static Delays ofJob(Load load, @Nullable Decoder decoder, int recordings, int seconds) {
    Delays delays = new Delays(load, recordings, seconds);
    delays.rehearse(decoder);
    return delays;
  }

  /** So that the study's own start is not taken for the service's. */
  static void warmClients(Load load) throws InterruptedException {
    try (Teardown teardown = new Teardown()) {
      Path log = teardown.scratchFolder().resolve("kafka");
      KafkaAccess kafka =
          new KafkaAccess(teardown.start(() -> new EmbeddedBroker(log, 0)).address());
      kafka.createTopics();
      new Delays(load, 64, 10 - WARM_SECONDS).send(kafka, System.nanoTime());
    }
  }

  Delays withOwnProducers() {
    hasOwnProducers = true;
    return this;
  }

  /** Also times the traces that the page shows, which say what block they end with. */
  Delays withTraces() {
    finalAt.put(Topic.PREVIEWS, List.of());
    return this;
  }

  /** Results depend on the samples alone, so the same code tells which block ends each. */
  private void rehearse(@Nullable Decoder decoder) {
    List<Integer> activations = new ArrayList<>();
    List<Integer> decisions = new ArrayList<>();
    Tally tally = new Tally();
    Detector detector =
        new Detector(
            new DetectorPlan("load", load.layout, load.dictionary, DetectorSettings.DEFAULTS),
            tally);
    TrialCutter cutter =
        decoder == null ? null : new TrialCutter("load", load.layout, decoder.shape());
    for (int index = 0; index < seconds * PER_SECOND; index++) {
      detector.push(load.block(index, BLOCK));

      activations.addAll(Collections.nCopies(tally.activations - activations.size(), index));
      if (cutter != null) {
        cutter.push(load.block(index, BLOCK));
        decisions.addAll(
            cutter.isComplete(Load.stimulus(decisions.size()).onset())
                ? List.of(index)
                : List.of());
      }
    }
    finalAt.put(Topic.ACTIVATIONS, activations);
    finalAt.put(Topic.DECISIONS, decisions);
  }

  private long due(long start, int recording, long block) {
    return start
        + block * PERIOD
        + recording * (STAGGER / recordings / PERIOD * PERIOD + PERIOD / recordings);
  }

  /**
   * Gives up when results are 20 s overdue; those that never came then count as infinitely late.
   */
  List<Timed> measure(KafkaAccess kafka) throws InterruptedException {
    List<Timed> timed = new ArrayList<>();
    Map<Topic, int[]> counts =
        finalAt.keySet().stream()
            .collect(Collectors.toMap(topic -> topic, topic -> new int[recordings]));
    int expected = recordings * finalAt.values().stream().mapToInt(List::size).sum();
    try (KafkaConsumer<byte[], byte[]> consumer =
        new KafkaConsumer<>(
            kafka.consumer(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
      consumer.assign(
          finalAt.keySet().stream()
              .map(topic -> new TopicPartition(kafka.name(topic), 0))
              .toList());
      consumer.seekToBeginning(List.of());
      long start = System.nanoTime() + TimeUnit.SECONDS.toNanos(hasOwnProducers ? 3 : 1);
      Thread sender = new Thread(() -> send(kafka, start));
      sender.start();
      while (expected > 0
          && System.nanoTime() < due(start, recordings, (seconds + 20L) * PER_SECOND)) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofMillis(100))) {
          Topic topic =
              finalAt.keySet().stream()
                  .filter(one -> kafka.name(one).equals(record.topic()))
                  .findFirst()
                  .orElseThrow();
          int recording = Integer.parseInt(new String(record.key(), UTF_8));
          int block;
          if (topic == Topic.PREVIEWS) {
            block =
                (int)
                        Math.round(
                            Json.parse(record.value()).path("received").asDouble() * PER_SECOND)
                    - 1;
          } else {
            block =
                Objects.requireNonNull(finalAt.get(topic))
                    .get(Objects.requireNonNull(counts.get(topic))[recording]++);
            expected--;
          }
          if (block < 0) {
            continue;
          }
          timed.add(
              new Timed(
                  topic,
                  block / PER_SECOND,
                  (double) (System.nanoTime() - due(start, recording, block)) / 1e6));
        }
      }
      sender.join();
    }
    timed.addAll(
        Collections.nCopies(
            expected, new Timed(Topic.ACTIVATIONS, seconds - 1, Double.POSITIVE_INFINITY)));
    return timed;
  }

  private void send(KafkaAccess kafka, long start) {
    int[] next = new int[recordings];
    Queue<Integer> turns =
        new PriorityQueue<>(
            Comparator.comparingLong(recording -> due(start, recording, next[recording])));
    IntStream.range(0, recordings).forEach(turns::add);
    try (Teardown teardown = new Teardown()) {
      List<KafkaProducer<byte[], byte[]>> producers =
          Stream.generate(
                  () ->
                      teardown.start(
                          () ->
                              new KafkaProducer<>(
                                  kafka.producer(),
                                  new ByteArraySerializer(),
                                  new ByteArraySerializer())))
              .limit(hasOwnProducers ? recordings : 1)
              .toList();
      while (!turns.isEmpty()) {
        int recording = turns.remove();
        int index = next[recording]++;
        BiConsumer<Topic, byte[]> send =
            (topic, value) -> {
              var unused =
                  producers
                      .get(recording % producers.size())
                      .send(
                          new ProducerRecord<>(
                              kafka.name(topic),
                              Integer.toString(recording).getBytes(UTF_8),
                              value));
            };
        while (System.nanoTime() < due(start, recording, index)) {
          LockSupport.parkNanos(due(start, recording, index) - System.nanoTime());
        }
        if (index == 0) {
          send.accept(Topic.SAMPLES, new SampleMessage.Start(load.layout, false, "load").encode());
        }
        send.accept(Topic.SAMPLES, new SampleMessage.Samples(load.block(index, BLOCK)).encode());
        Stimulus stimulus = Load.stimulus(index / PER_SECOND);
        if (index == (int) (stimulus.onset() * PER_SECOND)) {
          send.accept(Topic.STIMULI, new StimulusMessage.AtOnset(stimulus, "load").encode());
        }
        if (next[recording] < seconds * PER_SECOND) {
          turns.add(recording);
        }
      }
    }
  }
}
