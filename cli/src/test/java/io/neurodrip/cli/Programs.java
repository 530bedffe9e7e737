package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Assumptions;

/** Outside programs that some tests need. Without one, the test is skipped. */
final class Programs {
  static final Path PROJECT = Path.of("").toAbsolutePath().getParent();

  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  private Programs() {}

  /** A Python that has a module. */
  static String python(String module) throws IOException, InterruptedException {
    for (String python : List.of("/usr/bin/python3", find("python3").toString())) {
      if (Files.isExecutable(Path.of(python))
          && new ProcessBuilder(python, "-c", "import " + module).start().waitFor() == 0) {
        return python;
      }
    }
    return Assumptions.abort("no Python has " + module);
  }

  /**
   * The first of some ports in a row that nothing uses, under the range that the system hands out.
   */
  static int freeBlock(int count) {
    return new Random()
        .ints(20_000, 30_000)
        .filter(
            first ->
                IntStream.range(first, first + count)
                    .allMatch(
                        port -> {
                          try (DatagramSocket udp =
                                  new DatagramSocket(port, InetAddress.getLoopbackAddress());
                              ServerSocket tcp =
                                  new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
                            return udp.isBound() && tcp.isBound();
                          } catch (IOException e) {
                            return false;
                          }
                        }))
        .findFirst()
        .orElseThrow();
  }

  static Path find(String... names) {
    Optional<Path> found =
        Arrays.stream(names)
            .flatMap(
                name ->
                    Arrays.stream(System.getenv("PATH").split(File.pathSeparator, -1))
                        .map(folder -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .findFirst();
    assumeTrue(found.isPresent(), names[0] + " is not installed");
    return found.get();
  }

  /** Makes a key and a certificate for 127.0.0.1. */
  static Path keyStore(Path file, String password) throws IOException, InterruptedException {
    run(
        "",
        JAVA.resolveSibling("keytool"),
        "-genkeypair",
        "-keyalg",
        "RSA",
        "-keystore",
        file,
        "-storepass",
        password,
        "-dname",
        "CN=localhost",
        "-ext",
        "san=ip:127.0.0.1");
    return file;
  }

  /** Runs one to its end, which must be a success, and returns what it printed. */
  static String run(String input, Object... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(Arrays.stream(command).map(Object::toString).toList())
            .redirectErrorStream(true)
            .start();
    try (OutputStream in = process.getOutputStream()) {
      in.write(input.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
