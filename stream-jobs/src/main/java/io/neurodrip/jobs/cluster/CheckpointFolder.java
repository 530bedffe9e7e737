package io.neurodrip.jobs.cluster;

import io.neurodrip.core.BadInputException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.flink.client.program.rest.RestClusterClient;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.DeploymentOptions;
import org.apache.flink.runtime.rest.messages.ClusterConfigurationInfoHeaders;
import org.apache.flink.runtime.rest.messages.EmptyMessageParameters;
import org.apache.flink.runtime.rest.messages.EmptyRequestBody;
import org.apiguardian.api.API;

/**
 * Refuses a cluster that has no folder for checkpoints. Flink would keep them in the JobManager's
 * memory, where any over 5 MB fails, and all are lost with it.
 */
@API(status = API.Status.INTERNAL)
public final class CheckpointFolder {
  private static final Duration PATIENCE = Duration.ofSeconds(15);

  private CheckpointFolder() {}

  /** For a job that {@code flink run} starts with these settings. */
  public static void require(Configuration job) throws Exception {
    if (job.contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY)) {
      return;
    }
    if (!"remote".equals(job.get(DeploymentOptions.TARGET))) {
      throw missing("");
    }
    try (RestClusterClient<String> cluster = new RestClusterClient<>(job, "neurodrip")) {
      require(cluster, "");
    }
  }

  /** Asks a cluster. {@code otherMend} is the start of the advice. */
  public static void require(RestClusterClient<?> cluster, String otherMend)
      throws ExecutionException, InterruptedException, TimeoutException {
    Configuration settings = new Configuration();
    cluster
        .sendRequest(
            ClusterConfigurationInfoHeaders.getInstance(),
            EmptyMessageParameters.getInstance(),
            EmptyRequestBody.getInstance())
        .get(PATIENCE.toSeconds(), TimeUnit.SECONDS)
        .forEach(entry -> settings.setString(entry.getKey(), entry.getValue()));
    if (!settings.contains(CheckpointingOptions.CHECKPOINTS_DIRECTORY)) {
      throw missing(otherMend);
    }
  }

  private static BadInputException missing(String otherMend) {
    return new BadInputException(
        "the Flink cluster has no checkpoint folder, so the job would not survive a crash; "
            + otherMend
            + "set execution.checkpointing.dir in the cluster's config.yaml");
  }
}
