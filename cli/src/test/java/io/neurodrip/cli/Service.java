package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** {@code serve} in a process of its own. */
final class Service {
  final String kafka;
  final String dashboard;
  final String ready;
  final Process process;

  Service(Path scratch, Object... options) throws IOException {
    this(command -> command, scratch, options);
  }

  Service(UnaryOperator<ProcessBuilder> place, Path scratch, Object... options) throws IOException {
    process =
        start(
            place.apply(
                command(
                    scratch,
                    Main.class,
                    Stream.concat(Stream.of("serve", "--port", 0), Arrays.stream(options))
                        .toArray())));
    ready = process.inputReader(UTF_8).readLine();
    assertThat(ready).as(Files.readString(log(scratch))).startsWith("ready");
    kafka = ready.replaceFirst(".*Kafka at ([\\w.:]+).*", "$1");
    dashboard = ready.replaceFirst(".*dashboard at ", "");
  }

  static Path log(Path scratch) {
    return scratch.resolveSibling(scratch.getFileName() + ".log");
  }

  static Process start(Path scratch, Class<?> main, Object... arguments) throws IOException {
    return start(command(scratch, main, arguments));
  }

  static Process java(Path scratch, String classpath, String main, Object... arguments)
      throws IOException {
    return start(command(scratch, classpath, main, arguments));
  }

  /** It ends with this JVM at the latest. */
  static Process start(ProcessBuilder command) throws IOException {
    Process process = command.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    return process;
  }

  static ProcessBuilder command(Path scratch, Class<?> main, Object... arguments)
      throws IOException {
    String classpath = System.getProperty("java.class.path");
    String archive = System.getenv("NEURODRIP_ARCHIVE");
    if (archive == null) {
      return command(scratch, classpath, main.getName(), arguments);
    }
    // Java maps the classes that CI has archived only if their jars come first.
    String jars = System.getenv("NEURODRIP_ARCHIVED_JARS");
    ProcessBuilder builder =
        command(scratch, jars + File.pathSeparator + classpath, main.getName(), arguments);
    builder.command().add(1, "-XX:SharedArchiveFile=" + archive);
    return builder;
  }

  /** A JVM with a heap of 512 MB. */
  private static ProcessBuilder command(
      Path scratch, String classpath, String main, Object... arguments) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Programs.JAVA.toString(),
                // What codes nothing starts sooner without the optimising compiler.
                main.matches(".*(cli.Main|TaskManagerRunner)")
                    ? "--add-modules=jdk.incubator.vector"
                    : "-XX:TieredStopAtLevel=1",
                "-Xmx512m",
                // Checking the bytecode of Kafka and Flink takes a fifth of each start.
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:-PrintWarnings",
                "-XX:-BytecodeVerificationRemote",
                "-XX:+UseParallelGC",
                "-Djava.io.tmpdir=" + Files.createDirectories(scratch),
                "-Dneurodrip.job=" + System.getProperty("neurodrip.job"),
                "-cp",
                classpath,
                main));
    if (main.endsWith("CliFrontend")) {
      // As Flink's own scripts do.
      command.add(1, "--add-opens=java.base/java.util=ALL-UNNAMED");
    } else if (main.equals(Main.class.getName())) {
      // As the launcher does, which keeps the optimising compiler off Kafka and Flink.
      Path conf = Path.of("src/main/dist/conf").toAbsolutePath();
      command.addAll(
          1,
          List.of(
              "@" + conf.resolve("kernels.options"),
              "@" + conf.resolve("quick.options"),
              "-XX:CompilerDirectivesFile=" + conf.resolve("hot-loops.json")));
    }
    Arrays.stream(arguments).map(Object::toString).forEach(command::add);
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(log(scratch).toFile()));
    if (Files.exists(scratch.resolve("config.yaml"))) {
      builder.environment().put("FLINK_CONF_DIR", scratch.toString());
    }
    return builder;
  }

  void stop() throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
  }
}
