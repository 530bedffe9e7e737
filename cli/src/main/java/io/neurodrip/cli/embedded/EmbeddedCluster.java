package io.neurodrip.cli.embedded;

import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apiguardian.api.API;

/**
 * A Flink cluster in this JVM, on loopback. It starts on a thread of its own, so a broker can start
 * meanwhile.
 */
@API(status = API.Status.INTERNAL)
public final class EmbeddedCluster implements AutoCloseable {
  public static final String HOST = "127.0.0.1";

  private final MiniCluster cluster;
  private final FutureTask<MiniCluster> started;

  /** {@code folder} is for Flink's own files. */
  public EmbeddedCluster(Path folder, int slots) {
    FatalExit.install();
    // Flink clears all of it at the start. Every pair of slots needs a few buffers.
    MemorySize network = MemorySize.ofMebiBytes(16 + 4L * slots + (long) slots * slots / 4);
    Configuration configuration =
        new Configuration()
            .set(RestOptions.BIND_ADDRESS, HOST)
            .set(RestOptions.ADDRESS, HOST)
            .set(RestOptions.BIND_PORT, "0")
            .set(JobManagerOptions.BIND_HOST, HOST)
            .set(TaskManagerOptions.BIND_HOST, HOST)
            .set(TaskManagerOptions.HOST, HOST)
            .set(TaskManagerOptions.NETWORK_MEMORY_MIN, network)
            .set(TaskManagerOptions.NETWORK_MEMORY_MAX, network)
            .set(WebOptions.SUBMIT_ENABLE, false)
            .set(WebOptions.CANCEL_ENABLE, false)
            .set(WebOptions.TMP_DIR, folder.toString())
            .set(CoreOptions.TMP_DIRS, folder.toString())
            // A laptop that sleeps must not lose its only task manager.
            .set(HeartbeatManagerOptions.HEARTBEAT_TIMEOUT, Duration.ofDays(7));
    cluster =
        new MiniCluster(
            new MiniClusterConfiguration.Builder()
                .setConfiguration(configuration)
                .setNumSlotsPerTaskManager(slots)
                .setCommonBindAddress(HOST)
                .build());
    started = new FutureTask<>(this::start);
    new Thread(started, "neurodrip-cluster").start();
  }

  private MiniCluster start() throws Exception {
    cluster.start();
    return cluster;
  }

  /** Waits until it has started. */
  public MiniCluster await() throws ExecutionException, InterruptedException {
    return started.get();
  }

  /** Lets a cluster that has started stop while other work goes on. */
  public void beginClosing() {
    var unused = cluster.closeAsync();
  }

  /** It may be closed twice. */
  @Override
  public void close() {
    try {
      await();
    } catch (ExecutionException e) {
      /* What did start is stopped below. */
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    cluster.closeAsync().join();
  }
}
