package io.neurodrip.cli.embedded;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Topology;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.jspecify.annotations.Nullable;

/** The job, on a Flink cluster of its own. */
public final class EmbeddedJob implements RunningJob {

  private static final Duration STOP_PATIENCE = Duration.ofSeconds(5);
  private static final Duration START_PATIENCE = Duration.ofMinutes(2);

  private final MiniCluster cluster;
  private final JobID job;
  private final boolean resumable;

  /** Starts a job for one run, which a failure ends. */
  public static EmbeddedJob once(Path folder, KafkaAccess kafka, JobSettings settings) {
    return new EmbeddedJob(folder, null, kafka, settings, Deployment.SINGLE, false);
  }

  /**
   * Starts the job, and returns once it takes data.
   *
   * @param folder for Flink's own files
   * @param generation null for no checkpoints and no restarts
   * @param resumable whether to take a last checkpoint at the end
   */
  public EmbeddedJob(
      Path folder,
      StateFolder.@Nullable Generation generation,
      KafkaAccess kafka,
      JobSettings settings,
      Deployment deployment,
      boolean resumable) {
    this(
        new EmbeddedCluster(folder, deployment.parallelism()),
        generation,
        kafka,
        settings,
        deployment,
        resumable);
  }

  /** The same on a cluster that may still be starting, and that is closed with the job. */
  public EmbeddedJob(
      EmbeddedCluster starting,
      StateFolder.@Nullable Generation generation,
      KafkaAccess kafka,
      JobSettings settings,
      Deployment deployment,
      boolean resumable) {
    Configuration configuration = deployment.configuration(kafka.prefix());
    if (generation != null) {
      generation.configure(configuration);
    } else {
      configuration
          .set(RestartStrategyOptions.RESTART_STRATEGY, "none")
          .removeConfig(CheckpointingOptions.CHECKPOINTING_INTERVAL);
    }
    try {
      JobGraph graph = Topology.graph(configuration, kafka, settings, deployment);
      cluster = starting.await();
      job = cluster.submitJob(graph).get().getJobID();
      long giveUp = System.nanoTime() + START_PATIENCE.toNanos();
      while (!isRunning()) {
        if (System.nanoTime() > giveUp) {
          throw new TimeoutException(
              "its tasks are not running after " + START_PATIENCE.toSeconds() + " s");
        }
        Thread.sleep(20);
      }
    } catch (Exception e) {
      starting.close();
      throw new ServiceException("the Flink job did not start", e);
    }
    this.resumable = resumable;
  }

  private boolean isRunning() {
    AccessExecutionGraph graph = check();
    return !graph.getAllVertices().isEmpty()
        && graph.getAllVertices().values().stream()
            .allMatch(vertex -> vertex.getAggregateState() == ExecutionState.RUNNING);
  }

  @Override
  public void requireAlive() {
    check();
  }

  @Override
  public String address() {
    return EmbeddedCluster.HOST + ":" + cluster.getRestAddress().join().getPort();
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
          ? new JobStopped()
          : new ServiceException("the Flink job failed", failure.getException());
    }
    return graph;
  }

  @Override
  public void close() {
    if (resumable) {
      // If this checkpoint fails, the next start only has more to repeat.
      cluster
          .triggerCheckpoint(job)
          .orTimeout(STOP_PATIENCE.toSeconds(), TimeUnit.SECONDS)
          .exceptionally(e -> "")
          .join();
    }
    cluster.closeAsync().join();
  }
}
