package io.neurodrip.cli.commands;

import static io.neurodrip.core.BadInputException.plain;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.EmbeddedJob;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.cli.options.Console;
import io.neurodrip.cli.options.DashboardOptions;
import io.neurodrip.cli.options.JobOptions;
import io.neurodrip.cli.options.KafkaOptions;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.core.BadInputException;
import io.neurodrip.core.simd.Kernels;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.monitoring.web.Dashboard;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(name = "serve", description = "Runs the live service until Ctrl-C.")
public final class ServeCommand extends Subcommand {
  private static final int DEFAULT_KAFKA_PORT = 9092;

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

  @Mixin DashboardOptions page;
  @Mixin JobOptions options;

  @Override
  void run(Console console) throws InterruptedException {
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
        options.settings(options.dictionary(), true, Duration.ofMillis((long) (silence * 1000)));
    try (Teardown teardown = new Teardown()) {
      Dashboard dashboard = teardown.start(() -> new Dashboard(page.access()));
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
      dashboard.follow(access, false);
      try (ServiceLog log = new ServiceLog(access, console)) {
        EmbeddedJob job =
            teardown.start(
                () ->
                    new EmbeddedJob(scratch.resolve("flink"), access, settings, parallelism, true));
        dashboard.awaitHealth();
        console.result(
            "ready: Kafka at "
                + access
                + ", topics "
                + access.prefix()
                + "*, "
                + Kernels.best().description()
                + ", dashboard at "
                + dashboard.url()
                + "\n");
        log.follow(teardown, job::requireAlive);
      }
    }
  }
}
