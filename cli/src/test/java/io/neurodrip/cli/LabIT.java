package io.neurodrip.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.neurodrip.connectors.wire.SampleMessage;
import io.neurodrip.connectors.wire.StimulusMessage;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** An amplifier's machine and an analysing one, with a cable that is pulled for half a minute. */
@Tag("long")
@Timeout(value = 6, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LabIT {
  private static final int SECONDS = 40;
  private static final int RATE = 250;
  private static final String KAFKA = TwoMachines.ANALYSIS + ":9093";

  @TempDir Path folder;
  private final List<Process> processes = new ArrayList<>();

  /** The amplifier: each sample holds its index, and a marker comes each second. */
  static final class Amplifier {
    public static void main(String[] arguments) throws Exception {
      try (TestOutlet signal =
              new TestOutlet("amp", true, new InetSocketAddress(TwoMachines.AMPLIFIER, 16_572), 3);
          TestOutlet cues =
              new TestOutlet(
                  "cues", false, new InetSocketAddress(TwoMachines.AMPLIFIER, 16_573), 3);
          TestOutlet other =
              new TestOutlet("second-card", false, new InetSocketAddress(16_571), 0)) {
        other.session = "cards";
        System.out.println("waiting");
        for (int n = 0; n < SECONDS * RATE; n++) {
          signal.push(100 + (double) n / RATE, new float[] {n, n % 17});
          if (n % RATE == RATE / 2) {
            cues.push(100 + (double) n / RATE, "cue");
          }
          Thread.sleep(n % 25 == 0 ? 100 : 0);
        }
        Thread.currentThread().join();
      }
    }
  }

  /** Prints how many samples in a row and how many stimuli the broker has of each recording. */
  static final class Census {
    public static void main(String[] recordings) {
      for (String recording : recordings) {
        long next = 0;
        for (byte[] value : PlainClient.raw("127.0.0.1:9092", "samples", recording)) {
          if (SampleMessage.decode(value) instanceof SampleMessage.Samples samples
              && samples.block().first() == next) {
            next = samples.block().end();
          }
        }
        long stimuli =
            PlainClient.raw("127.0.0.1:9092", "stimuli", recording).stream()
                .filter(
                    value -> !(StimulusMessage.decode(value) instanceof StimulusMessage.Progress))
                .count();
        System.out.println(recording + " " + next + " " + stimuli);
      }
    }
  }

  @AfterEach
  void stop() {
    processes.forEach(process -> process.destroyForcibly().onExit().join());
  }

  private Process start(ProcessBuilder command) throws IOException {
    processes.add(Service.start(command));
    return processes.get(processes.size() - 1);
  }

  private ProcessBuilder java(String name, Class<?> main, Object... arguments) throws IOException {
    ProcessBuilder command = Service.command(folder.resolve(name), main, arguments);
    command.command().add(1, "-XX:TieredStopAtLevel=1");
    return command;
  }

  private ProcessBuilder python(String example, Object... settings) throws Exception {
    return new ProcessBuilder(
            Stream.concat(
                    Stream.of(
                        Programs.python("confluent_kafka"),
                        Programs.PROJECT.resolve("examples").resolve(example),
                        KAFKA,
                        "python"),
                    Arrays.stream(settings))
                .map(Object::toString)
                .toList())
        .directory(folder.resolve("state").toFile());
  }

  private static String output(Process process, int status) throws Exception {
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isEqualTo(status);
    return output;
  }

  private Process told(ProcessBuilder command) throws IOException {
    return start(command.redirectErrorStream(true));
  }

  private Path withWrongPassword(Path settings) throws IOException {
    return Files.writeString(
        folder.resolve("wrong-" + settings.getFileName()),
        Files.readString(settings).replaceFirst("(password=\"?)", "$1x"));
  }

  @Test
  void everyClientGetsThroughWithThePasswordAndLosesNothingToACut() throws Exception {
    Outcome.done("simulate", "--out", folder, "--duration", SECONDS, "--sfreq", 128);
    Path edf = folder.resolve("recording.edf");
    Path settings = folder.resolve("state/client.properties");
    Path ofPython = folder.resolve("state/librdkafka.conf");
    try (TwoMachines lab = new TwoMachines()) {
      Service service =
          new Service(
              lab::onAnalysis,
              folder.resolve("service"),
              "--state",
              folder.resolve("state"),
              "--kafka-bind",
              TwoMachines.ANALYSIS,
              "--kafka-tls",
              "--parallelism",
              1,
              "--atoms",
              2);
      processes.add(service.process);
      assertThat(List.of(settings, ofPython))
          .allSatisfy(
              file ->
                  assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                      .isEqualTo("rw-------"));
      assertThat(Files.readString(Service.log(folder.resolve("service"))))
          .contains("neurodrip lsl --kafka " + KAFKA + " --kafka-config client.properties")
          .doesNotContain(Files.readString(ofPython).replaceFirst("(?s).*password=(\\w+).*", "$1"));

      start(lab.onAmplifier(java("amplifier", Amplifier.class))).inputReader(UTF_8).readLine();
      Map<Process, String> refused =
          Map.of(
              told(lab.onAmplifier(java("none", Main.class, "replay", edf, "--kafka", KAFKA))),
                  "needs TLS, and perhaps a password",
              told(
                      lab.onAmplifier(
                          java(
                              "wrong",
                              Main.class,
                              "replay",
                              edf,
                              "--kafka",
                              KAFKA,
                              "--kafka-config",
                              withWrongPassword(settings)))),
                  "refuses the user or password");
      Map<Process, String> refusedInPython =
          Map.of(
              told(lab.onAmplifier(python("producer.py"))), "needs a password",
              told(lab.onAmplifier(python("producer.py", withWrongPassword(ofPython)))),
                  "refuses the user or password");
      for (var client : refused.entrySet()) {
        assertThat(output(client.getKey(), 2)).contains(client.getValue());
      }
      for (var client : refusedInPython.entrySet()) {
        assertThat(output(client.getKey(), 1)).contains(client.getValue());
      }

      Process replay =
          told(
              lab.onAmplifier(
                  java(
                      "replay",
                      Main.class,
                      "replay",
                      edf,
                      "--kafka",
                      KAFKA,
                      "--kafka-config",
                      settings,
                      "--recording",
                      "replay")));
      Process bridge =
          start(
              lab.onAnalysis(
                  java(
                      "bridge",
                      Main.class,
                      "lsl",
                      "--kafka",
                      service.kafka,
                      "--peer",
                      TwoMachines.AMPLIFIER)));
      assertThat(bridge.inputReader(UTF_8).readLine()).startsWith("ready");
      output(told(lab.onAmplifier(python("producer.py", ofPython))), 0);
      while (!Files.readString(Service.log(folder.resolve("service"))).contains("replay: ")) {
        Thread.sleep(100);
      }
      lab.link(false);
      Process list =
          told(
              lab.onAnalysis(
                  java("cards", Main.class, "lsl", "--list", "--multicast", "--session", "cards")));
      Thread.sleep(30_000);
      assertThat(output(list, 0)).contains("second-card", TwoMachines.SECOND_CARD);
      lab.link(true);

      assertThat(output(told(lab.onAmplifier(python("consumer.py", ofPython))), 0))
          .contains("tone drives atom");
      String published = output(replay, 0);
      assertThat(published).contains("does not answer", "answers again");
      String wanted =
          "replay %d %s%namp %d %d%npython 7500 30%n"
              .formatted(
                  128 * SECONDS,
                  published.replaceFirst("(?s).* and (\\d+) stimuli.*", "$1"),
                  RATE * SECONDS,
                  SECONDS);
      String census = "";
      // The outlet's TCP may wait half a minute more before it tries again.
      for (int tries = 0; tries < 20 && !census.equals(wanted); tries++) {
        census =
            output(
                start(lab.onAnalysis(java("census", Census.class, "replay", "amp", "python"))), 0);
      }
      assertThat(census).isEqualTo(wanted);
    }
  }
}
