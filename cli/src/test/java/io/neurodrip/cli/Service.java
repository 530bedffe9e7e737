package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** {@code serve} in a process of its own. */
final class Service {
  final String kafka;
  final String dashboard;
  final Process process;

  Service(Path scratch, Object... options) throws IOException {
    List<String> command =
        new ArrayList<>(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "--add-modules=jdk.incubator.vector",
                "-Xmx1g",
                "-Djava.io.tmpdir=" + Files.createDirectories(scratch),
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName(),
                "serve",
                "--port",
                "0"));
    Arrays.stream(options).map(Object::toString).forEach(command::add);
    Path log = scratch.resolveSibling(scratch.getFileName() + ".log");
    process =
        new ProcessBuilder(command)
            .redirectError(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    String ready = process.inputReader(UTF_8).readLine();
    assertThat(ready).as(Files.readString(log)).startsWith("ready");
    kafka = ready.replaceFirst(".*Kafka at ([\\d.:]+).*", "$1");
    dashboard = ready.replaceFirst(".*dashboard at ", "");
  }

  void stop() throws InterruptedException {
    process.destroy();
    assertThat(process.waitFor(2, TimeUnit.MINUTES)).isTrue();
  }
}
