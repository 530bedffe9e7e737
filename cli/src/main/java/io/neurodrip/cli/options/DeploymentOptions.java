package io.neurodrip.cli.options;

import io.neurodrip.core.BadInputException;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import java.time.Duration;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How the live job runs. */
public final class DeploymentOptions {
  @Option(
      names = "--parallelism",
      paramLabel = "N",
      description =
          "Recordings coded at the same moment. Default: one per core, up to 8; 1 on a cluster.")
  @Nullable Integer parallelism;

  @Option(
      names = "--delivery",
      paramLabel = "MODE",
      description = "at-least-once (default), or exactly-once, which adds about a second of delay.")
  Deployment.Delivery delivery = Deployment.Delivery.AT_LEAST_ONCE;

  @Option(
      names = "--checkpoint-interval",
      paramLabel = "S",
      description = "Time between two checkpoints. Default: 10, or 0.5 with exactly-once.")
  @Nullable Double interval;

  @Option(
      names = "--max-recordings",
      paramLabel = "N",
      description = "Most recordings at once in each parallel task. Default: ${DEFAULT-VALUE}.")
  int maxRecordings = Deployment.DEFAULT_RECORDINGS;

  @Option(
      names = "--silence",
      paramLabel = "S",
      description = "A recording that is silent this long is ended. Default: 3600.")
  double silence = (double) JobSettings.DEFAULT_SILENCE.toSeconds();

  public Deployment deployment(int usualParallelism) {
    Duration pause =
        interval == null ? delivery.usualInterval() : Duration.ofMillis((long) (1000 * interval));
    return new Deployment(
        Objects.requireNonNullElse(parallelism, usualParallelism), delivery, pause, maxRecordings);
  }

  public Duration silence() {
    if (!(silence >= 1 && silence <= 1e9)) {
      throw new BadInputException(
          "--silence must be 1 to 1000000000 s, not " + BadInputException.plain(silence));
    }
    return Duration.ofMillis((long) (silence * 1000));
  }
}
