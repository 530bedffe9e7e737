package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A broker in a process of its own, which can be killed and started again. */
final class TestBroker implements AutoCloseable {
  final String address;
  private final Path folder;
  private final Object[] arguments;
  private Process process;

  /** Settings are KEY=VALUE. */
  TestBroker(Path folder, String... settings) throws IOException {
    int port = Programs.freeBlock(1);
    this.folder = folder;
    address = "127.0.0.1:" + port;
    arguments =
        Stream.concat(Stream.of(folder.resolve("log"), port), Arrays.stream(settings)).toArray();
    start();
  }

  public static void main(String[] arguments) throws InterruptedException {
    System.out.println(
        new EmbeddedBroker(
                Path.of(arguments[0]),
                Integer.parseInt(arguments[1]),
                Arrays.stream(arguments)
                    .skip(2)
                    .map(line -> line.split("=", 2))
                    .collect(Collectors.toMap(parts -> parts[0], parts -> parts[1])))
            .address());
    Thread.currentThread().join();
  }

  void start() throws IOException {
    process = Service.start(folder, TestBroker.class, arguments);
    assertThat(process.inputReader(UTF_8).readLine())
        .as(Files.readString(Service.log(folder)))
        .isEqualTo(address);
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
