package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.neurodrip.connectors.wire.Json;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A JobManager and TaskManagers as processes, with Flink's own jars and nothing else of ours. */
final class TestCluster implements AutoCloseable {
  private static final String FLINK =
      Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
          .filter(
              jar ->
                  Path.of(jar)
                      .getFileName()
                      .toString()
                      .matches(
                          "(flink-(?!connector-kafka)|kryo|reflectasm|objenesis|minlog|commons-(cli|io|lang3|collections|text|compress|math3)|snakeyaml-engine|javassist|snappy|lz4|async-profiler|slf4j|jsr305).*"))
          .collect(Collectors.joining(File.pathSeparator));

  final String address;
  final List<Process> taskManagers = new ArrayList<>();
  private final Path folder;
  private final Process jobManager;

  TestCluster(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    int port = Programs.freeBlock(2);
    address = "127.0.0.1:" + port;
    Files.writeString(
        Files.createDirectories(folder).resolve("config.yaml"),
        jobManagerSettings(port)
            + """
        taskmanager:
          host: 127.0.0.1
          bind-host: 127.0.0.1
          cpu.cores: 1
          memory: {task.heap.size: 256m, task.off-heap.size: 0m, managed.size: 0m, network.min: 64m, network.max: 64m,
            framework.heap.size: 128m, framework.off-heap.size: 128m, jvm-metaspace.size: 256m, jvm-overhead.min: 192m, jvm-overhead.max: 192m}
        heartbeat: {interval: 1s, timeout: 20s}
        execution.checkpointing.dir: file:%s
        """
                .formatted(folder.resolve("checkpoints")));
    jobManager = startJobManager(folder);
    addTaskManager();
    addTaskManager();
    while (get(address, "taskmanagers").path("taskmanagers").size() < 2) {
      assertThat(Stream.concat(Stream.of(jobManager), taskManagers.stream()))
          .as(Files.readString(Service.log(folder)))
          .allMatch(Process::isAlive);
      Thread.sleep(200);
    }
  }

  /**
   * As a real cluster's supervisor would. Flink sometimes ends a TaskManager that has lost its
   * peer.
   */
  void replaceDeadTaskManagers() throws IOException {
    taskManagers.removeIf(process -> !process.isAlive());
    while (taskManagers.size() < 2) {
      addTaskManager();
    }
  }

  static String jobManagerSettings(int port) {
    return """
    rest: {address: 127.0.0.1, bind-address: 127.0.0.1, port: %d}
    jobmanager: {bind-host: 127.0.0.1, rpc: {address: 127.0.0.1, port: %d}, memory.process.size: 1g}
    """
        .formatted(port, port + 1);
  }

  static Process startJobManager(Path folder) throws IOException {
    return Service.java(
        folder,
        FLINK,
        "org.apache.flink.runtime.entrypoint.StandaloneSessionClusterEntrypoint",
        "--configDir",
        folder);
  }

  void addTaskManager() throws IOException {
    taskManagers.add(
        Service.java(
            folder,
            FLINK,
            "org.apache.flink.runtime.taskexecutor.TaskManagerRunner",
            "--configDir",
            folder));
  }

  /** Flink's own command line. */
  void flink(Object... arguments) throws IOException, InterruptedException {
    assertThat(
            Service.java(folder, FLINK, "org.apache.flink.client.cli.CliFrontend", arguments)
                .waitFor())
        .as(Files.readString(Service.log(folder)))
        .isZero();
  }

  /** Empty if nothing answers. */
  static JsonNode get(String address, String route) {
    try (InputStream in = URI.create("http://" + address + "/" + route).toURL().openStream()) {
      return new ObjectMapper().readTree(in);
    } catch (IOException e) {
      return Json.object();
    }
  }

  /** The statistics of the only job's checkpoints. */
  static JsonNode checkpoints(String address) {
    return get(address, "jobs/" + get(address, "jobs").at("/jobs/0/id").asText() + "/checkpoints");
  }

  @Override
  public void close() {
    Stream.concat(taskManagers.stream(), Stream.of(jobManager))
        .forEach(process -> process.destroyForcibly().onExit().join());
  }
}
