package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.core.simd.Kernels;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Real processes are killed at seeded moments of a recording, whose results must be those of an
 * undisturbed run.
 */
@Tag("long")
@Timeout(value = 20, unit = TimeUnit.MINUTES, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class CrashIT {
  @TempDir Path folder;
  private Service service;
  private String test;

  @BeforeEach
  void name(TestInfo info) {
    test = info.getTestMethod().orElseThrow().getName();
  }

  private interface Crash {
    void happen() throws Exception;
  }

  /**
   * Each takes over a minute, so the other delivery of each is tried only with {@code -Dthorough}.
   */
  static List<String> ofBroker() {
    return Boolean.getBoolean("thorough")
        ? List.of("at-least-once", "exactly-once")
        : List.of("exactly-once");
  }

  static List<String> ofFlink() {
    return Boolean.getBoolean("thorough") ? ofBroker() : List.of("at-least-once");
  }

  @AfterEach
  void stop() throws InterruptedException {
    if (service != null) {
      service.stop();
    }
  }

  /**
   * In each recording, one crash falls in the calibration, one in the learning or just after, and
   * one while the alert stands. With {@code -Dkills=N}, N fall anywhere, up to ten in a recording.
   */
  private void survive(KafkaAccess kafka, String delivery, Crash crash) throws Exception {
    List<JsonNode> expected = Operation.undisturbed(kafka);
    assertThat(expected)
        .anyMatch(result -> result.has("spectral_edge"))
        .anyMatch(result -> result.has("clarity"));
    Random random = new Random(Long.getLong("seed", 0) + delivery.length() + 31L * test.hashCode());
    for (int left = Integer.getInteger("kills", 3); left > 0; left -= 10) {
      int[] moments =
          System.getProperty("kills") == null
              ? IntStream.of(20, 62, 215).map(from -> from + random.nextInt(25)).toArray()
              : random.ints(Math.min(10, left), 1, Operation.SECONDS).sorted().toArray();
      try (Operation operation = new Operation(kafka, "r" + left)) {
        for (int moment : moments) {
          operation.playUntil(moment, 25);
          Thread.sleep(random.nextInt(25));
          crash.happen();
        }
        operation.playUntil(Operation.SECONDS, 10);
        operation.finish();
      }
      assertThat(Operation.results(kafka, "r" + left, delivery.startsWith("exactly")))
          .isEqualTo(expected);
      System.out.println(
          test + ", " + delivery + ": no result changed by kills at " + Arrays.toString(moments));
    }
  }

  private Service serve(String delivery, Object... options) throws IOException {
    return new Service(
        folder.resolve("service"),
        Stream.concat(
                Arrays.stream(options),
                Stream.of(
                    "--delivery",
                    delivery,
                    "--checkpoint-interval",
                    0.7,
                    "--calibration",
                    60,
                    "--atoms",
                    6,
                    "--window",
                    60,
                    "--slide",
                    10))
            .toArray());
  }

  @ParameterizedTest
  @MethodSource("ofFlink")
  void theService(String delivery) throws Exception {
    Object[] options = {
      "--state",
      folder.resolve("a state%20é"),
      "--kafka-port",
      Programs.freeBlock(1),
      "--parallelism",
      1
    };
    service = serve(delivery, options);
    survive(
        new KafkaAccess(service.kafka),
        delivery,
        () -> {
          service.process.destroyForcibly().waitFor();
          service = serve(delivery, options);
        });
    assertThat(Files.readString(Service.log(folder.resolve("service")))).contains("resuming from");
  }

  @ParameterizedTest
  @MethodSource("ofBroker")
  void theBroker(String delivery) throws Exception {
    try (TestBroker broker =
        new TestBroker(folder.resolve("broker"), "transaction.max.timeout.ms=900000")) {
      service = serve(delivery, "--kafka", broker.address, "--parallelism", 1);
      survive(
          new KafkaAccess(broker.address),
          delivery,
          () -> {
            broker.kill();
            broker.start();
          });
      service.stop();
    }
  }

  @ParameterizedTest
  @MethodSource("ofFlink")
  void aTaskManager(String delivery) throws Exception {
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("broker"), 0);
        TestCluster cluster = new TestCluster(folder.resolve("cluster"))) {
      service =
          serve(
              delivery,
              "--kafka",
              broker.address(),
              "--flink",
              cluster.address,
              "--parallelism",
              2,
              "--state",
              folder.resolve("state"));
      assertThat(service.ready).contains(Kernels.best().description());
      survive(
          new KafkaAccess(broker.address()),
          delivery,
          () -> {
            long done = TestCluster.checkpoints(cluster.address).at("/counts/restored").asLong();
            cluster.taskManagers.get(0).destroyForcibly().waitFor();
            cluster.replaceDeadTaskManagers();
            while (TestCluster.checkpoints(cluster.address).at("/counts/restored").asLong() <= done
                || !TestCluster.get(cluster.address, "jobs/overview")
                    .at("/jobs/0/tasks/running")
                    .equals(
                        TestCluster.get(cluster.address, "jobs/overview")
                            .at("/jobs/0/tasks/total"))) {
              Thread.sleep(200);
              cluster.replaceDeadTaskManagers();
            }
          });
      service.stop();
    }
  }
}
