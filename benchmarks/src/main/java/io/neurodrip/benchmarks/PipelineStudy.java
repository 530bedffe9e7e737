package io.neurodrip.benchmarks;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.StateFolder;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.connectors.kafka.KafkaAccess;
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
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.flink.core.execution.JobClient;
import org.jspecify.annotations.Nullable;

/**
 * The pipeline's delay through a real broker and cluster, which share this JVM with the clients.
 */
final class PipelineStudy {
  private static final int DELAY_SECONDS = Math.min(Integer.getInteger("seconds", 120), 120);

  private interface Trial<T> {
    T run(KafkaAccess kafka) throws Exception;
  }

  private PipelineStudy() {}

  /** With no settings, there is no job. */
  private static <T> T with(@Nullable JobSettings settings, Trial<T> trial) throws Exception {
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
        teardown.start(
            () ->
                new EmbeddedJob(
                    folder.resolve("flink"),
                    new StateFolder.Generation(folder.resolve("checkpoints"), null),
                    kafka,
                    settings,
                    Deployment.SINGLE,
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

  private static List<Delays.Timed> warm(Delays delays, KafkaAccess kafka)
      throws InterruptedException {
    return delays.measure(kafka).stream().filter(Delays.Timed::isWarm).toList();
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

  static void printDelay(Tables tables) throws Exception {
    Load load = new Load(64, 1000, 20, 0.5);
    List<Delays.Timed> copied =
        with(
            null,
            kafka -> {
              JobClient job = CopyJob.start(kafka);
              try {
                return warm(Delays.ofCopy(load, DELAY_SECONDS), kafka);
              } finally {
                job.cancel().join();
              }
            });
    Decoder decoder = train(load);
    List<Delays.Timed> real =
        with(
            settings(load, DecoderFile.encode(decoder)),
            kafka -> warm(Delays.ofJob(load, decoder, 1, DELAY_SECONDS), kafka));
    double floor = Delays.quantile(copied, one -> true, 0.99);
    tables.head(
        "one recording, " + DELAY_SECONDS + " s",
        "results",
        "median (ms)",
        "p99 (ms)",
        "times the copy's");
    tables.row(
        "a job that only copies|%d|%.1f|%.1f| ",
        copied.size(), Delays.quantile(copied, one -> true, 0.5), floor);
    for (Topic topic : List.of(Topic.ACTIVATIONS, Topic.DECISIONS)) {
      Predicate<Delays.Timed> own = one -> one.topic() == topic;
      tables.row(
          "%s|%d|%.1f|%.1f|%.1f",
          topic.label(),
          real.stream().filter(own).count(),
          Delays.quantile(real, own, 0.5),
          Delays.quantile(real, own, 0.99),
          Delays.quantile(real, own, 0.99) / floor);
    }
  }
}
