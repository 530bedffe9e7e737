package io.neurodrip.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.wire.Json;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The service's folder lies on a small disk of its own, which something else fills. */
@Tag("long")
class FullDiskIT extends Deployed {
  private Path disk;

  @BeforeEach
  void mount() throws Exception {
    Path place = Files.createDirectory(folder.resolve("disk"));
    Process mount =
        new ProcessBuilder(
                Programs.find("mount").toString(),
                "-t",
                "tmpfs",
                "-o",
                "size=100m",
                "tmpfs",
                place.toString())
            .start();
    assumeTrue(mount.waitFor() == 0, "mounting a disk needs root");
    disk = place;
  }

  @AfterEach
  void unmount() throws Exception {
    if (disk != null) {
      Programs.run("", Programs.find("umount"), "--lazy", disk);
    }
  }

  @Test
  void theServiceWarnsThenSaysWhyItEndsAndWhyItCannotStart() throws Exception {
    Path log = Service.log(folder.resolve("service"));
    Object[] options = {"--state", disk.resolve("state"), "--kafka-port", 0, "--parallelism", 1};
    KafkaAccess kafka = serve(options);
    assertThat(health().path("status").asText()).isEqualTo("up");
    try (Operation operation = new Operation(kafka, "r")) {
      operation.playUntil(20, 0);
      operation.flush();
      fillUntil(40 << 20);
      while (!health().hasNonNull("warning") || !Files.readString(log).contains("nearly full")) {
        Thread.sleep(100);
      }
      assertThat(health().path("status").asText()).isEqualTo("degraded");
      fillUntil(0);
      operation.playUntil(60, 0);
      assertThat(service.process.waitFor()).isOne();
    }
    assertThat(Files.readString(log))
        .contains("Kafka broker has stopped: the disk of " + disk, "is full, with 0 MiB free");

    Outcome again =
        Outcome.of("serve", "--port", 0, "--kafka-port", 0, "--state", disk.resolve("state"));
    assertThat(again.status()).isOne();
    assertThat(again.err()).contains("the disk of " + disk, "is too full to start");

    Files.delete(disk.resolve("filler"));
    try (PlainClient client = new PlainClient(serve(options).servers())) {
      client.send("samples", "r", "{\"type\":\"end\"}");
      assertThat(
              client.await("status", "r", one -> one.has("duration")).path("duration").asDouble())
          .isGreaterThanOrEqualTo(20);
    }
  }

  private void fillUntil(long freeBytes) {
    try (OutputStream filler =
        Files.newOutputStream(
            disk.resolve("filler"), StandardOpenOption.CREATE, StandardOpenOption.APPEND)) {
      while (disk.toFile().getUsableSpace() > freeBytes) {
        filler.write(new byte[4096]);
      }
    } catch (IOException e) {
      assertThat(e).hasMessageContaining("No space");
    }
  }

  private JsonNode health() throws IOException {
    try (InputStream in = URI.create(service.dashboard + "health").toURL().openStream()) {
      return Json.parse(in.readAllBytes());
    }
  }
}
