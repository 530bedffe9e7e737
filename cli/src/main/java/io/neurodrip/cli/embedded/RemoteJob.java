package io.neurodrip.cli.embedded;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.core.BadInputException;
import io.neurodrip.jobs.Deployment;
import io.neurodrip.jobs.JobSettings;
import io.neurodrip.jobs.Topology;
import io.neurodrip.jobs.cluster.CheckpointFolder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.api.common.JobID;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.client.JobStatusMessage;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.jobmaster.JobResult;
import org.jspecify.annotations.Nullable;

/** The job on a Flink cluster that runs by itself. */
public final class RemoteJob implements RunningJob {
  private static final Duration PATIENCE = Duration.ofSeconds(15);
  private static final Duration SLOW_PATIENCE = Duration.ofMinutes(10);

  private final String address;
  private final String name;
  private final RestClusterClient<String> client;
  private @Nullable JobID job;
  private boolean cancels;

  /**
   * Connects with no settings for TLS.
   *
   * @deprecated Use the command {@code neurodrip savepoint}, or Flink's own {@code
   *     RestClusterClient}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public RemoteJob(String address, String prefix) {
    this(new FlinkAddress(address, null), prefix);
  }

  /** Connects, and looks for the job of a prefix. */
  public RemoteJob(FlinkAddress cluster, String prefix) {
    address = cluster.toString();
    name = Deployment.jobName(prefix);
    try {
      client = new RestClusterClient<>(cluster.configuration(), "neurodrip");
    } catch (Exception e) {
      throw new ServiceException("cannot use the Flink cluster at " + address, e);
    }
    try {
      job = running().orElse(null);
    } catch (Exception e) {
      client.close();
      String advice =
          cluster.hasTls()
              ? "and that --flink-config names a trust store with its certificate"
              : "which begins with https:// for a port with TLS";
      throw new ServiceException(
          "no Flink cluster answers at " + address + "; check --flink, " + advice, e);
    }
  }

  private Optional<JobID> running() throws Exception {
    return client.listJobs().get(PATIENCE.toSeconds(), TimeUnit.SECONDS).stream()
        .filter(
            one -> one.getJobName().equals(name) && !one.getJobState().isGloballyTerminalState())
        .map(JobStatusMessage::getJobId)
        .findFirst();
  }

  public boolean isRunning() {
    return job != null;
  }

  /**
   * Starts the job.
   *
   * @param generation null to leave the checkpoints' place to the cluster
   * @param savepoint one that the cluster can read
   * @param cancelsAtClose whether the job ends with this program
   */
  public void submit(
      KafkaAccess kafka,
      JobSettings settings,
      Deployment deployment,
      StateFolder.@Nullable Generation generation,
      @Nullable String savepoint,
      boolean cancelsAtClose) {
    Path jar = Path.of(System.getProperty("neurodrip.job", "neurodrip-job.jar"));
    if (!Files.isRegularFile(jar)) {
      throw new ServiceException("the job jar " + jar + " is missing; build it with mvn package");
    }
    Configuration configuration = deployment.configuration(kafka.prefix());
    if (generation != null) {
      generation.configure(configuration);
    } else if (savepoint != null) {
      configuration.set(StateRecoveryOptions.SAVEPOINT_PATH, savepoint);
    }
    JobGraph graph = Topology.graph(configuration, kafka, settings, deployment);
    graph.addJar(new org.apache.flink.core.fs.Path(jar.toUri()));
    try {
      if (generation == null) {
        CheckpointFolder.require(client, "give --state a folder that all its machines share, or ");
      }
      job = client.submitJob(graph).get(SLOW_PATIENCE.toSeconds(), TimeUnit.SECONDS);
      cancels = cancelsAtClose;
    } catch (ExecutionException | InterruptedException | TimeoutException e) {
      throw new ServiceException("the cluster at " + address + " did not take the job", e);
    }
  }

  /** Takes a savepoint under a folder of the cluster's, and returns its path. */
  public String savepoint(String folder, boolean stops) {
    if (job == null) {
      throw new BadInputException(
          "the cluster at " + address + " runs no job named " + name + "; check --prefix");
    }
    try {
      return (stops
              ? client.stopWithSavepoint(job, false, folder, SavepointFormatType.CANONICAL)
              : client.triggerSavepoint(job, folder, SavepointFormatType.CANONICAL))
          .get(SLOW_PATIENCE.toSeconds(), TimeUnit.SECONDS);
    } catch (ExecutionException | InterruptedException | TimeoutException e) {
      throw new ServiceException("the savepoint failed", e);
    }
  }

  @Override
  public void requireAlive() {
    try {
      if (running().isPresent()) {
        return;
      }
    } catch (Exception e) {
      // A cluster that is away may come back with its job; meanwhile the health check tells.
      return;
    }
    if (result().filter(JobResult::isSuccess).isPresent()) {
      throw new JobStopped();
    }
    Optional<Throwable> cause =
        result().flatMap(JobResult::getSerializedThrowable).map(ServiceException::rootOf);
    String why = cause.map(root -> ": " + root.getMessage()).orElse("");
    throw new ServiceException("the job on " + address + " has ended" + why);
  }

  private Optional<JobResult> result() {
    try {
      var pending = client.requestJobResult(Objects.requireNonNull(job));
      return Optional.of(pending.get(PATIENCE.toSeconds(), TimeUnit.SECONDS));
    } catch (ExecutionException | InterruptedException | TimeoutException e) {
      return Optional.empty();
    }
  }

  @Override
  public String address() {
    return address;
  }

  @Override
  public void close() {
    try (client) {
      if (cancels && job != null && running().isPresent()) {
        client.cancel(job).get(PATIENCE.toSeconds(), TimeUnit.SECONDS);
      }
    } catch (Exception e) {
      throw new ServiceException("the job on " + address + " could not be cancelled", e);
    }
  }
}
