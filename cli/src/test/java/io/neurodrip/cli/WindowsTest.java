package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.FlinkPaths;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What Windows needs, as far as another system can show it. */
@Timeout(value = 2, unit = TimeUnit.MINUTES)
class WindowsTest {
  private static final Path MAPS = Path.of("/proc/self/maps");
  private static final int MEBIBYTE = 1 << 20;

  @TempDir Path folder;

  @Test
  void aSavepointsPathIsOneThatWindowsParses() {
    assertThat(
            Stream.of("file:/C:/a b/saved", "/C:/a b/saved", "file:///C:/a b/saved")
                .map(FlinkPaths::local))
        .containsOnly("C:/a b/saved");
    assertThat(
            Stream.of("file:/home/saved", "s3://bucket/saved", "C:\\saved").map(FlinkPaths::local))
        .containsExactly("/home/saved", "s3://bucket/saved", "C:\\saved");
  }

  private List<File> files(String ending) {
    return Stream.of(folder.resolve("log/t-0").toFile().listFiles())
        .filter(file -> file.getName().endsWith(ending))
        .toList();
  }

  /** Linux allows what Windows refuses, and lists each mapped file under its present name. */
  @Tag("long")
  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void onlyKafkasOwnRetentionRenamesAMappedIndex(boolean asOnWindows) throws Exception {
    assumeTrue(Files.exists(MAPS));
    Map<String, String> settings = new HashMap<>(EmbeddedBroker.retaining(3600, 4.0 / 1024));
    settings.putAll(
        Map.of(
            "log.segment.bytes",
            "" + MEBIBYTE,
            "log.retention.check.interval.ms",
            "200",
            "log.initial.task.delay.ms",
            "200",
            "log.segment.delete.delay.ms",
            "600000"));
    System.setProperty("neurodrip.unmap", "" + asOnWindows);
    try (EmbeddedBroker broker = new EmbeddedBroker(folder.resolve("log"), 0, settings);
        KafkaProducer<String, String> producer =
            new KafkaProducer<>(
                Map.of("bootstrap.servers", broker.address()),
                new StringSerializer(),
                new StringSerializer())) {
      for (int record = 0; record < 200; record++) {
        producer.send(new ProducerRecord<>("t", "x".repeat(MEBIBYTE / 10))).get();
      }
      while (files(".log").stream().mapToLong(File::length).sum() > 5 * MEBIBYTE) {
        Thread.sleep(100);
      }
      assertThat(files(".index.deleted")).hasSizeGreaterThan(10);
      assertThat(
              Files.readAllLines(MAPS).stream()
                  .anyMatch(
                      line -> line.contains(folder.toString()) && line.contains("index.deleted")))
          .isEqualTo(!asOnWindows);
      assertThat(producer.send(new ProducerRecord<>("t", "more")).get().offset()).isEqualTo(200);
    } finally {
      System.clearProperty("neurodrip.unmap");
    }
  }
}
