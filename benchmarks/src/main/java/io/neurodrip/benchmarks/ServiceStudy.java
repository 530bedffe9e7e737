package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.core.recording.Stimulus;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Load, throughput and starts, through the launcher. The clients share the machine with it. */
final class ServiceStudy {
  private static final int LOAD_SECONDS = Integer.getInteger("seconds", 300);
  private static final int RAMP_SECONDS = 30;
  private static final int STARTS = 3;
  private static final String PROCESSOR_TIME = "processor time for a second of signal (ms)";

  static final Map<String, Studies.Study> ALL =
      new TreeMap<>(
          Map.of(
              "fresh",
              ServiceStudy::printFresh,
              "load",
              ServiceStudy::printLoad,
              "amplifiers",
              ServiceStudy::printAmplifiers,
              "cluster",
              ServiceStudy::printCluster,
              "growth",
              ServiceStudy::printGrowth,
              "long-runs",
              CommandStudy::printLongRuns,
              "limit",
              ServiceStudy::printLimit,
              "throughput",
              ServiceStudy::printThroughput,
              "run",
              CommandStudy::printRun,
              "code",
              CommandStudy::printCode));

  private ServiceStudy() {}

  /**
   * Runs those of these studies that are named, or all. They need no class that a release lacks.
   */
  public static void main(String[] names) throws Exception {
    for (String name : names.length == 0 ? ALL.keySet() : List.of(names)) {
      if (ALL.containsKey(name)) {
        ALL.get(name).print(new Tables());
      }
    }
  }

  /**
   * How far behind a fresh service ever is. Traces show that from the first second, and activations
   * from the tenth.
   */
  static void printFresh(Tables tables) throws Exception {
    Load load = new Load(64, 1000, 20, 0.5);
    Delays.warmClients(load);
    tables.head(
        "a fresh service meets 32 recordings, 40 s",
        "ready after (s)",
        "most behind (s)",
        "at second",
        "p99 (s)");
    for (int start = 1; start <= STARTS; start++) {
      Delays delays = Delays.ofJob(load, null, 32, 0).withTraces();
      try (Service service = new Service(load.dictionary)) {
        List<Delays.Timed> all = delays.measure(service.kafka);

        Delays.Timed worst = Collections.max(all, Comparator.comparingDouble(Delays.Timed::millis));
        tables.row(
            "start %d|%.1f|%.2f|%d|%.2f",
            start,
            service.secondsToReady,
            worst.millis() / 1000,
            worst.second(),
            Delays.quantile(all, one -> true, 0.99) / 1000);
      }
    }
  }

  static void printLoad(Tables tables) throws Exception {
    head(tables);
    var unused =
        keepsUp(tables, Integer.getInteger("recordings", 64), LOAD_SECONDS, delays -> delays, null);
  }

  /** Each recording comes from a producer of its own. */
  static void printAmplifiers(Tables tables) throws Exception {
    head(tables);
    var unused =
        keepsUp(
            tables,
            Integer.getInteger("recordings", 32),
            RAMP_SECONDS,
            Delays::withOwnProducers,
            null);
  }

  /** The job runs on a cluster of two TaskManagers, which share the machine too. */
  static void printCluster(Tables tables) throws Exception {
    head(tables);
    try (Cluster cluster = new Cluster()) {
      cluster.await();
      var unused =
          keepsUp(
              tables,
              Integer.getInteger("recordings", 32),
              RAMP_SECONDS,
              delays -> delays,
              cluster);
    }
  }

  /** More recordings each time, until the job falls a second behind. */
  static void printLimit(Tables tables) throws Exception {
    head(tables);
    int recordings = Integer.getInteger("recordings", 32);
    while (keepsUp(tables, recordings, RAMP_SECONDS, delays -> delays, null)) {
      recordings += 32;
    }
  }

  private static void head(Tables tables) {
    tables.head(
        "recordings",
        "seconds",
        "median (ms)",
        "p99 (ms)",
        "median in the first and last tenth (ms)",
        "cores that the service used",
        "most heap after a collection (MB)",
        PROCESSOR_TIME);
  }

  private static boolean keepsUp(
      Tables tables,
      int recordings,
      int seconds,
      UnaryOperator<Delays> sending,
      @Nullable Cluster cluster)
      throws Exception {
    Load load = new Load(64, 1000, 20, 0.5);
    Delays delays = sending.apply(Delays.ofJob(load, null, recordings, seconds));
    List<String> options =
        cluster == null
            ? List.of()
            : List.of(
                "--flink",
                cluster.address,
                "--parallelism",
                Integer.toString(Cluster.TASK_MANAGERS));
    try (Service service = new Service(load.dictionary, options)) {
      service.cluster.addAll(cluster == null ? List.of() : cluster.processes);
      // While all recordings are playing, and warm.
      CompletableFuture<ProcessorTime> from = service.processorTimeAfter(Delays.WARM_SECONDS);
      CompletableFuture<ProcessorTime> to =
          service.processorTimeAfter(Delays.WARM_SECONDS + seconds);
      List<Delays.Timed> all = delays.measure(service.kafka);

      double last =
          Delays.quantile(all, one -> one.second() >= Delays.WARM_SECONDS + 0.9 * seconds, 0.5);
      tables.row(
          "%d|%d|%.0f|%.0f|%.0f, %.0f|%.2f|%d|%s",
          recordings,
          seconds,
          Delays.quantile(all, Delays.Timed::isWarm, 0.5),
          Delays.quantile(all, Delays.Timed::isWarm, 0.99),
          Delays.quantile(
              all, one -> one.isWarm() && one.second() < Delays.WARM_SECONDS + 0.1 * seconds, 0.5),
          last,
          to.join().coresSince(from.join()),
          service.mostHeap(),
          to.join().perSecond(from.join(), (double) recordings * seconds));
      return last < 1000;
    }
  }

  /** From the first block's being sent to the last window's being read. */
  static void printThroughput(Tables tables) throws Exception {
    Load load = new Load(306, 1000, 40, 0.5);
    int seconds = 600;
    tables.head(
        "306 channels at 1 kHz, 40 atoms, " + seconds + " s",
        "seconds",
        "times real time",
        PROCESSOR_TIME);
    try (Service service = new Service(load.dictionary);
        ResultReader reader = new ResultReader(service.kafka, Set.of(Topic.STATUS))) {
      for (String run : List.of("cold", "second", "third", "fourth")) {
        ProcessorTime began = service.processorTime();
        JsonNode end = play(service, reader, load, run, seconds, 2);
        ProcessorTime ended = service.processorTime();
        double time = ended.secondsSince(began);
        tables.row(
            "%s, %d activations|%.1f|%.0f|%s",
            run,
            end.path("activations").asInt(),
            time,
            seconds / time,
            ended.perSecond(began, seconds));
      }
    }
  }

  /**
   * Sends a recording at once, with its stimuli dealt to so many labels, and returns the status
   * that ends it.
   */
  private static JsonNode play(
      Service service, ResultReader reader, Load load, String id, int seconds, int labels) {
    try (RecordingPublisher publisher =
        new RecordingPublisher(service.kafka, id, load.layout, true)) {
      for (int second = 0; second < seconds; second++) {
        Stimulus stimulus = Load.stimulus(second);
        publisher.stimulus(new Stimulus(stimulus.onset(), stimulus.label() + second % labels / 2));
        publisher.progress(second + 1);
        publisher.samples(load.block(second, 1000));
      }
      publisher.progress(seconds + 100);
      publisher.end();
    }
    return Stream.generate(() -> reader.poll(Duration.ofSeconds(1)))
        .flatMap(List::stream)
        .<JsonNode>map(ResultReader.Result::json)
        .filter(status -> status.has("duration"))
        .findFirst()
        .orElseThrow();
  }

  /**
   * A warm service's processor time for 300 s of 32 channels with two labels, and for ten times one
   * of those.
   */
  static void printGrowth(Tables tables) throws Exception {
    tables.head("ten times the", "processor time (s)", "times the cost");
    double usual = cost(32, 1, 300, 2);
    tables.row("nothing|%.1f|1", usual);
    new TreeMap<>(
            Map.of(
                "channels",
                cost(320, 1, 300, 2),
                "recordings",
                cost(32, 10, 300, 2),
                "duration",
                cost(32, 1, 3000, 2),
                "labels",
                cost(32, 1, 300, 20)))
        .forEach((name, cost) -> tables.row("%s|%.1f|%.1f", name, cost, cost / usual));
  }

  private static double cost(int channels, int recordings, int seconds, int labels)
      throws IOException {
    Load load = new Load(channels, 1000, 20, 0.5);
    try (Service service = new Service(load.dictionary);
        ResultReader reader = new ResultReader(service.kafka, Set.of(Topic.STATUS))) {
      var unusedWarming = play(service, reader, load, "warming", 600, labels);
      ProcessorTime began = service.processorTime();
      for (int recording = 0; recording < recordings; recording++) {
        var unused = play(service, reader, load, Integer.toString(recording), seconds, labels);
      }
      ProcessorTime ended = service.processorTime();
      return ended.coresSince(began) * ended.secondsSince(began);
    }
  }
}
