package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.ServiceException;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.JobOptions;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.connectors.wire.Status;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.monitoring.text.StatusText;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Runs the live service until Ctrl-C.")
public final class ServeCommand extends Subcommand {
  private static final int DEFAULT_KAFKA_PORT = 9092;
  private static final Duration POLL = Duration.ofSeconds(1);

  /** A producer that is wrong sends many records; the log shows one in this time. */
  private static final Duration REJECTION_PAUSE = Duration.ofSeconds(10);

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "A running broker, in place of the embedded one.")
  @Nullable String servers;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "Port of the embedded broker; 0 for any. Default: 9092.")
  @Nullable Integer kafkaPort;

  @Mixin KafkaOptions kafka;

  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description = "Recordings coded at the same moment. Default: one per core, up to 8.")
  int parallelism = Math.min(8, Runtime.getRuntime().availableProcessors());

  @Option(
      names = "--silence",
      paramLabel = "S",
      description = "A recording that is silent this long is ended. Default: 3600.")
  double silence = (double) JobSettings.DEFAULT_SILENCE.toSeconds();

  @Mixin JobOptions options;

  @Override
  void run(Console console) {
    if (servers != null && kafkaPort != null) {
      throw new BadInputException(
          "--kafka-port is for the embedded broker, so it cannot go with --kafka");
    }
    if (parallelism < 1 || parallelism > 128) {
      throw new BadInputException("--parallelism must be 1 to 128, not " + parallelism);
    }
    if (!(silence >= 1 && silence <= 1e9)) {
      throw new BadInputException("--silence must be 1 to 1000000000 s, not " + plain(silence));
    }
    JobSettings settings =
        options.settings(options.dictionary(), Duration.ofMillis((long) (silence * 1000)));
    try (Teardown teardown = new Teardown()) {
      Path scratch = teardown.scratchFolder();
      KafkaAccess access =
          kafka.access(
              servers != null
                  ? servers
                  : teardown
                      .start(
                          () ->
                              new EmbeddedBroker(
                                  scratch.resolve("kafka"),
                                  Objects.requireNonNullElse(kafkaPort, DEFAULT_KAFKA_PORT)))
                      .address(),
              console);
      access.createTopics();
      try (ResultReader reader = new ResultReader(access, Set.of(Topic.STATUS, Topic.REJECTED))) {
        reader.skipToEnd();
        EmbeddedJob job =
            teardown.start(
                () ->
                    new EmbeddedJob(scratch.resolve("flink"), access, settings, parallelism, true));
        console.result(
            "ready: Kafka at "
                + access
                + ", topics "
                + access.prefix()
                + "*, "
                + Kernels.best().description()
                + "\n");
        follow(reader, job, teardown, console);
      }
    }
  }

  /** Logs what the job says, until it fails or the service is stopped. */
  private static void follow(
      ResultReader reader, EmbeddedJob job, Teardown teardown, Console console) {
    long quietUntil = System.nanoTime();
    try {
      while (!teardown.hasBegun()) {
        for (ResultReader.Result result : reader.poll(POLL)) {
          if (result.topic() == Topic.STATUS) {
            Status.from(result.json())
                .filter(
                    status -> !(status instanceof Status.Calibrating step && step.progress() > 0))
                .ifPresent(
                    status ->
                        console.notice(
                            (result.recording().isEmpty() ? "" : result.recording() + ": ")
                                + StatusText.of(status)));
          } else if (System.nanoTime() - quietUntil >= 0) {
            quietUntil = System.nanoTime() + REJECTION_PAUSE.toNanos();
            console.notice(
                "rejected a record (the topic rejected has them all): "
                    + result.json().path("reason").asText());
          }
        }
        job.requireAlive();
      }
    } catch (ServiceException e) {
      if (!teardown.hasBegun()) {
        throw e;
      }
    }
  }
}
