package io.neurodrip.benchmarks;

import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.apache.commons.io.FileUtils;

/**
 * A JobManager and two TaskManagers of one slot, as processes on loopback, with the launcher's
 * options for Java.
 */
final class Cluster implements AutoCloseable {
  static final int TASK_MANAGERS = 2;

  /** Flink's own jars. The job brings the rest. */
  private static final String FLINK =
      Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
          .filter(
              jar ->
                  new File(jar)
                      .getName()
                      .matches(
                          "(flink-(?!connector-kafka)|kryo|objenesis|commons-(cli|io|lang3|collections|text|compress|math3)|snakeyaml-engine|snappy|lz4|slf4j).*"))
          .collect(Collectors.joining(File.pathSeparator));

  final String address;
  final List<Process> processes = new ArrayList<>();
  private final Path folder = Files.createTempDirectory("neurodrip-study-");

  Cluster() throws IOException {
    int rest = freePort();
    address = "127.0.0.1:" + rest;
    Files.writeString(
        folder.resolve("config.yaml"),
        """
        rest: {address: 127.0.0.1, bind-address: 127.0.0.1, port: %d}
        jobmanager: {bind-host: 127.0.0.1, rpc: {address: 127.0.0.1, port: %d}, memory.process.size: 1g}
        taskmanager:
          host: 127.0.0.1
          bind-host: 127.0.0.1
          cpu.cores: 1
          memory: {task.heap.size: 1g, task.off-heap.size: 0m, managed.size: 0m, network.min: 64m, network.max: 64m,
            framework.heap.size: 128m, framework.off-heap.size: 128m, jvm-metaspace.size: 256m,
            jvm-overhead.min: 192m, jvm-overhead.max: 192m}
        execution.checkpointing.dir: %s
        """
            .formatted(rest, freePort(), folder.resolve("checkpoints").toUri()));
    start("entrypoint.StandaloneSessionClusterEntrypoint");
    for (int i = 0; i < TASK_MANAGERS; i++) {
      start("taskexecutor.TaskManagerRunner");
    }
  }

  private static int freePort() throws IOException {
    try (ServerSocket probe = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return probe.getLocalPort();
    }
  }

  private void start(String main) throws IOException {
    Path conf = Path.of(System.getProperty("checkout", "."), "cli/src/main/dist/conf");
    processes.add(
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-XX:+UseParallelGC",
                "-Xms1g",
                "@" + conf.resolve("kernels.options"),
                "@" + conf.resolve("quick.options"),
                "-XX:CompilerDirectivesFile=" + conf.resolve("hot-loops.json"),
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                FLINK,
                "org.apache.flink.runtime." + main,
                "--configDir",
                folder.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start());
  }

  /** Waits until its REST port takes connections. */
  void await() throws InterruptedException {
    int port = Integer.parseInt(address.substring(address.indexOf(':') + 1));
    while (processes.get(0).isAlive()) {
      try {
        new Socket(InetAddress.getLoopbackAddress(), port).close();
        return;
      } catch (IOException notYet) {
        Thread.sleep(200);
      }
    }
  }

  @Override
  public void close() throws IOException {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
    FileUtils.deleteDirectory(folder.toFile());
  }
}
