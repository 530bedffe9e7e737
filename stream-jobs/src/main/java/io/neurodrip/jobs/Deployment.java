package io.neurodrip.jobs;

import io.neurodrip.core.BadInputException;
import java.time.Duration;
import java.util.Locale;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.ExternalizedCheckpointRetention;
import org.apache.flink.configuration.PipelineOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.StateBackendOptions;

/**
 * How the job runs, whatever it computes.
 *
 * @param maxRecordings the most that each parallel task takes at once
 */
public record Deployment(
    int parallelism, Delivery delivery, Duration checkpointInterval, int maxRecordings) {
  /** Keys are spread over this many groups, which a savepoint fixes for good. */
  private static final int MAX_PARALLELISM = 128;

  public static final int DEFAULT_RECORDINGS = 1024;
  public static final Deployment SINGLE =
      new Deployment(
          1, Delivery.AT_LEAST_ONCE, Delivery.AT_LEAST_ONCE.usualInterval(), DEFAULT_RECORDINGS);

  /** What a reader of results may see after a restart. */
  public enum Delivery {
    AT_LEAST_ONCE,
    EXACTLY_ONCE;

    /** Exactly once holds results back until the next checkpoint, so it needs them often. */
    public Duration usualInterval() {
      return Duration.ofMillis(this == EXACTLY_ONCE ? 500 : 10_000);
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  public Deployment {
    if (parallelism < 1 || parallelism > MAX_PARALLELISM) {
      throw new BadInputException(
          "--parallelism must be 1 to " + MAX_PARALLELISM + ", not " + parallelism);
    }
    if (checkpointInterval.toMillis() < 50 || checkpointInterval.toSeconds() > 600) {
      throw new BadInputException("--checkpoint-interval must be 0.05 to 600 s");
    }
    BadInputException.requirePositive("--max-recordings", maxRecordings);
  }

  /** One job serves the topics of one prefix. */
  public static String jobName(String prefix) {
    return "neurodrip " + prefix + "*";
  }

  /** Flink's settings for the job. Where checkpoints go is left to the cluster or the caller. */
  public Configuration configuration(String prefix) {
    return new Configuration()
        .set(PipelineOptions.NAME, jobName(prefix))
        .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
        .set(PipelineOptions.MAX_PARALLELISM, MAX_PARALLELISM)
        .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, checkpointInterval)
        .set(CheckpointingOptions.MIN_PAUSE_BETWEEN_CHECKPOINTS, checkpointInterval.dividedBy(2))
        .set(
            CheckpointingOptions.EXTERNALIZED_CHECKPOINT_RETENTION,
            ExternalizedCheckpointRetention.RETAIN_ON_CANCELLATION)
        // A full disk must not stop the results.
        .set(CheckpointingOptions.TOLERABLE_FAILURE_NUMBER, Integer.MAX_VALUE - 1)
        .set(StateBackendOptions.STATE_BACKEND, "hashmap")
        .set(RestartStrategyOptions.RESTART_STRATEGY, "exponential-delay")
        .set(
            RestartStrategyOptions.RESTART_STRATEGY_EXPONENTIAL_DELAY_MAX_BACKOFF,
            Duration.ofSeconds(5));
  }
}
