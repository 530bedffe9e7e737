package io.neurodrip.benchmarks;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.StateFolder;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.numpy.DecoderFile;
import io.neurodrip.connectors.numpy.DictionaryFile;
import io.neurodrip.core.alerts.AlertRules;
import io.neurodrip.core.decoding.Decoder;
import io.neurodrip.core.decoding.Trainer;
import io.neurodrip.core.detection.DetectorSettings;
import io.neurodrip.core.epochs.AverageSettings;
import io.neurodrip.core.epochs.TrialCutter;
import io.neurodrip.core.learning.LearningSettings;
import io.neurodrip.core.pointprocess.WindowSettings;
import io.neurodrip.core.statistics.Quantiles;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.flink.core.execution.JobClient;
import org.jspecify.annotations.Nullable;

/**
 * Delay and throughput through a real broker and cluster, which share this JVM with the clients.
 */
final class PipelineStudy {
  /** Of a measurement under load; shorter ones are for tuning. */
  private static final int LOAD_SECONDS = Integer.getInteger("seconds", 600);

  private static final int DELAY_SECONDS = Math.min(LOAD_SECONDS, 120);
  private static final int RAMP_SECONDS = 30;

  private interface Trial<T> {
    T run(KafkaAccess kafka) throws Exception;
  }

  private PipelineStudy() {}

  /** With no settings, there is no job. */
  private static <T> T with(@Nullable JobSettings settings, int parallelism, Trial<T> trial)
      throws Exception {
    try (Teardown teardown = new Teardown()) {
      Path folder = teardown.scratchFolder();
      KafkaAccess kafka =
          new KafkaAccess(
              teardown
                  .start(
                      () ->
                          new EmbeddedBroker(
                              folder.resolve("kafka"), 0, EmbeddedBroker.retaining(120, 1)))
                  .address());
      kafka.createTopics();
      if (settings != null) {
        Deployment usual = Deployment.SINGLE;
        teardown.start(
            () ->
                new EmbeddedJob(
                    folder.resolve("flink"),
                    new StateFolder.Generation(folder.resolve("checkpoints"), null),
                    kafka,
                    settings,
                    new Deployment(
                        parallelism,
                        usual.delivery(),
                        usual.checkpointInterval(),
                        usual.maxRecordings()),
                    false));
      }
      return trial.run(kafka);
    }
  }

  private static JobSettings settings(Load load, byte[] decoder) {
    return new JobSettings(
        DictionaryFile.encode(load.dictionary),
        DetectorSettings.DEFAULTS,
        LearningSettings.DEFAULTS,
        JobSettings.DEFAULT_CALIBRATION,
        WindowSettings.DEFAULTS,
        AlertRules.DEFAULTS,
        JobSettings.DEFAULT_SILENCE,
        AverageSettings.DEFAULTS,
        decoder,
        false);
  }

  private static List<Delays.Timed> play(int recordings, int seconds, boolean decodes)
      throws Exception {
    Load load = new Load(64, 1000, 20, 0.5);
    Decoder decoder = decodes ? train(load) : null;
    return with(
        settings(load, decoder == null ? new byte[0] : DecoderFile.encode(decoder)),
        Math.min(recordings, 2),
        kafka -> Delays.ofJob(load, decoder, kafka, recordings, seconds).measure());
  }

  private static Decoder train(Load load) {
    Trainer trainer =
        new Trainer(
            load.layout.channels(),
            load.layout.sfreq(),
            List.of("touch", "tone"),
            Trainer.DEFAULT_BAND,
            Trainer.DEFAULT_EPOCH,
            Trainer.DEFAULT_SHIFT);
    new TrialCutter("load", load.layout, trainer.shape())
        .cutAll(
            IntStream.range(0, Load.LOOP_SECONDS).mapToObj(Load::stimulus).toList(),
            each -> each.accept(load.block(0, 1000 * Load.LOOP_SECONDS)),
            trainer::add);
    return trainer.train(share -> {}).decoder();
  }

  private static double quantile(
      List<Delays.Timed> all, Predicate<Delays.Timed> counts, double share) {
    double[] millis = all.stream().filter(counts).mapToDouble(Delays.Timed::millis).toArray();
    return Quantiles.select(millis, millis.length, share);
  }

  static void printDelay(Tables tables) throws Exception {
    List<Delays.Timed> copied =
        with(
            null,
            1,
            kafka -> {
              JobClient job = CopyJob.start(kafka);
              try {
                return Delays.ofCopy(new Load(64, 1000, 20, 0.5), kafka, DELAY_SECONDS).measure();
              } finally {
                job.cancel().join();
              }
            });
    List<Delays.Timed> real = play(1, DELAY_SECONDS, true);
    double floor = quantile(copied, one -> true, 0.99);
    tables.head(
        "one recording, " + DELAY_SECONDS + " s",
        "results",
        "median (ms)",
        "p99 (ms)",
        "times the copy's");
    tables.row(
        "a job that only copies|%d|%.1f|%.1f| ",
        copied.size(), quantile(copied, one -> true, 0.5), floor);
    for (Topic topic : List.of(Topic.ACTIVATIONS, Topic.DECISIONS)) {
      Predicate<Delays.Timed> own = one -> one.topic() == topic;
      tables.row(
          "%s|%d|%.1f|%.1f|%.1f",
          topic.label(),
          real.stream().filter(own).count(),
          quantile(real, own, 0.5),
          quantile(real, own, 0.99),
          quantile(real, own, 0.99) / floor);
    }
  }

  static void printLoad(Tables tables) throws Exception {
    head(tables);
    row(tables, 32, LOAD_SECONDS);
  }

  /** More recordings each time, until the job falls a second behind. */
  static void printLimit(Tables tables) throws Exception {
    head(tables);
    int recordings = Integer.getInteger("recordings", 64);
    while (row(tables, recordings, RAMP_SECONDS)) {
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
        "most heap after a collection (MB)");
  }

  private static boolean row(Tables tables, int recordings, int seconds) throws Exception {
    System.gc();
    AtomicLong heap = new AtomicLong();
    ScheduledExecutorService watch = Executors.newSingleThreadScheduledExecutor();
    var unused =
        watch.scheduleAtFixedRate(
            () ->
                heap.accumulateAndGet(
                    ManagementFactory.getMemoryPoolMXBeans().stream()
                        .filter(pool -> pool.getType() == MemoryType.HEAP)
                        .mapToLong(
                            pool ->
                                (pool.getName().contains("Eden")
                                        ? pool.getCollectionUsage()
                                        : pool.getUsage())
                                    .getUsed())
                        .sum(),
                    Math::max),
            0,
            1,
            TimeUnit.SECONDS);
    List<Delays.Timed> all = play(recordings, seconds, false);
    watch.shutdown();
    double last = quantile(all, one -> one.second() >= Delays.WARM_SECONDS + 0.9 * seconds, 0.5);
    tables.row(
        "%d|%d|%.0f|%.0f|%.0f, %.0f|%d",
        recordings,
        seconds,
        quantile(all, one -> true, 0.5),
        quantile(all, one -> true, 0.99),
        quantile(all, one -> one.second() < Delays.WARM_SECONDS + 0.1 * seconds, 0.5),
        last,
        heap.get() >> 20);
    return last < 1000;
  }

  /** From the first block's being sent to the last window's being read. */
  static void printThroughput(Tables tables) throws Exception {
    Load load = new Load(306, 1000, 40, 0.5);
    int seconds = 600;
    tables.head("306 channels at 1 kHz, 40 atoms, " + seconds + " s", "seconds", "times real time");
    with(
        settings(load, new byte[0]),
        1,
        kafka -> {
          try (ResultReader reader = new ResultReader(kafka, Set.of(Topic.STATUS))) {
            for (String run : List.of("cold", "second", "third", "fourth")) {
              long began = System.nanoTime();
              try (RecordingPublisher publisher =
                  new RecordingPublisher(kafka, run, load.layout, true)) {
                for (int second = 0; second < seconds; second++) {
                  publisher.stimulus(Load.stimulus(second));
                  publisher.progress(second + 1);
                  publisher.samples(load.block(second, 1000));
                }
                publisher.end();
              }
              Optional<JsonNode> end = Optional.empty();
              while (end.isEmpty()) {
                end =
                    reader.poll(Duration.ofSeconds(1)).stream()
                        .<JsonNode>map(ResultReader.Result::json)
                        .filter(status -> status.has("duration"))
                        .findFirst();
              }
              double time = (double) (System.nanoTime() - began) / 1e9;
              tables.row(
                  "%s, %d activations|%.1f|%.0f",
                  run, end.get().path("activations").asInt(), time, seconds / time);
            }
          }
          return kafka;
        });
  }
}
