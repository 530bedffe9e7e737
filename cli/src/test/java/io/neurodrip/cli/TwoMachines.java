package io.neurodrip.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Two network namespaces with two cables between them, and no other network. */
final class TwoMachines implements AutoCloseable {
  static final String ANALYSIS = "10.17.0.1";
  static final String AMPLIFIER = "10.17.0.2";

  /** The amplifier's address on the second cable. */
  static final String SECOND_CARD = "10.17.1.2";

  private final Path ip = Programs.find("ip");
  private final String analysis = "neurodrip-a-" + ProcessHandle.current().pid();
  private final String amplifier = "neurodrip-b-" + ProcessHandle.current().pid();

  TwoMachines() throws IOException, InterruptedException {
    assumeTrue(
        new ProcessBuilder(ip.toString(), "netns", "add", analysis).start().waitFor() == 0,
        "network namespaces need root");
    ip("netns add " + amplifier);
    for (int cable = 0; cable < 2; cable++) {
      ip(
          "-n %s link add eth%d type veth peer name eth%2$d netns %s"
              .formatted(analysis, cable, amplifier));
      for (String machine : List.of(analysis, amplifier)) {
        ip(
            "-n %s address add 10.17.%d.%d/24 broadcast + dev eth%2$d"
                .formatted(machine, cable, machine.equals(analysis) ? 1 : 2));
        ip("-n %s link set eth%d up".formatted(machine, cable));
        ip("-n %s link set lo up".formatted(machine));
      }
    }
  }

  private void ip(String arguments) throws IOException, InterruptedException {
    Programs.run(
        "", Stream.concat(Stream.of(ip), Arrays.stream(arguments.split(" ", -1))).toArray());
  }

  /** Plugs the first cable in, or pulls it. */
  void link(boolean up) throws IOException, InterruptedException {
    ip("-n %s link set eth0 %s".formatted(amplifier, up ? "up" : "down"));
  }

  ProcessBuilder onAnalysis(ProcessBuilder command) {
    return on(analysis, command);
  }

  ProcessBuilder onAmplifier(ProcessBuilder command) {
    return on(amplifier, command);
  }

  private ProcessBuilder on(String machine, ProcessBuilder command) {
    return command.command(
        Stream.concat(
                Stream.of(ip.toString(), "netns", "exec", machine), command.command().stream())
            .toList());
  }

  @Override
  public void close() throws IOException {
    for (String machine : List.of(analysis, amplifier)) {
      new ProcessBuilder(ip.toString(), "netns", "delete", machine).start().onExit().join();
    }
  }
}
