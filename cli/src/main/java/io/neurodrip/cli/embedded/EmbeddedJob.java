package io.neurodrip.cli.embedded;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Topology;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The job, on a Flink cluster of its own. */
public final class EmbeddedJob implements AutoCloseable {
  private static final String HOST = "127.0.0.1";
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(10);
  private static final Duration START_PATIENCE = Duration.ofMinutes(2);

  private final MiniCluster cluster;
  private final JobID job;

  /**
   * Starts the job, and returns once it takes data.
   *
   * @param folder for checkpoints and Flink's own files
   * @param restarts whether a failure leads back to the last checkpoint, or ends the job
   */
  public EmbeddedJob(
      Path folder, KafkaAccess kafka, JobSettings settings, int parallelism, boolean restarts) {
    Configuration configuration =
        new Configuration()
            .set(RestOptions.BIND_ADDRESS, HOST)
            .set(RestOptions.ADDRESS, HOST)
            .set(RestOptions.BIND_PORT, "0")
            .set(JobManagerOptions.BIND_HOST, HOST)
            .set(TaskManagerOptions.BIND_HOST, HOST)
            .set(TaskManagerOptions.HOST, HOST)
            .set(WebOptions.SUBMIT_ENABLE, false)
            .set(WebOptions.CANCEL_ENABLE, false)
            .set(WebOptions.TMP_DIR, folder.toString())
            .set(CoreOptions.TMP_DIRS, folder.toString())
            .set(CoreOptions.DEFAULT_PARALLELISM, parallelism)
            // A laptop that sleeps must not lose its only task manager.
            .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(7))
            .set(CheckpointingOptions.CHECKPOINTING_INTERVAL, CHECKPOINT_INTERVAL)
            .set(
                CheckpointingOptions.CHECKPOINTS_DIRECTORY,
                folder.resolve("checkpoints").toUri().toString())
            .set(RestartStrategyOptions.RESTART_STRATEGY, restarts ? "exponential-delay" : "none");
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumSlotsPerTaskManager(parallelism)
                .setCommonBindAddress(HOST)
                .build());
    try {
      cluster.start();
      StreamExecutionEnvironment env = new StreamExecutionEnvironment(configuration);
      Topology.define(env, kafka, settings);
      job = cluster.submitJob(env.getStreamGraph().getJobGraph()).get().getJobID();
      long giveUp = System.nanoTime() + START_PATIENCE.toNanos();
      while (!isRunning()) {
        if (System.nanoTime() > giveUp) {
          throw new TimeoutException(
              "its tasks are not running after " + START_PATIENCE.toSeconds() + " s");
        }
        Thread.sleep(50);
      }
    } catch (Exception e) {
      close();
      throw new ServiceException("the Flink job did not start", e);
    }
  }

  private boolean isRunning() {
    AccessExecutionGraph graph = check();
    return !graph.getAllVertices().isEmpty()
        && graph.getAllVertices().values().stream()
            .allMatch(vertex -> vertex.getAggregateState() == ExecutionState.RUNNING);
  }

  /** Fails, with the cause, if the job has ended. */
  public void requireAlive() {
    check();
  }

  private AccessExecutionGraph check() {
    AccessExecutionGraph graph;
    try {
      graph = cluster.getExecutionGraph(job).join();
    } catch (CompletionException | IllegalStateException e) {
      throw new ServiceException("the Flink cluster has stopped", e);
    }
    if (graph.getState().isTerminalState()) {
      ErrorInfo failure = graph.getFailureInfo();
      throw failure == null
          ? new ServiceException("the Flink job was stopped")
          : new ServiceException("the Flink job failed", failure.getException());
    }
    return graph;
  }

  @Override
  public void close() {
    cluster.closeAsync().join();
  }
}
