package io.neurodrip.cli;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.recordings.Recording;
import io.neurodrip.connectors.recordings.Recordings;
import io.neurodrip.connectors.wire.Json;
import io.neurodrip.core.recording.Block;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The outside data that {@code NEURODRIP_DATA} points at. Without it, a test is skipped. */
final class TestData {
  private TestData() {}

  static Path path(String name) {
    String folder = System.getenv("NEURODRIP_DATA");
    assumeTrue(folder != null && !folder.isEmpty(), "NEURODRIP_DATA is not set");
    return Path.of(folder, name);
  }

  static JsonNode json(Path file) throws IOException {
    return Json.parse(Files.readAllBytes(file));
  }

  /** A whole recording, or any matrix, sample by sample. */
  static Block matrix(Path file) {
    try (Recording recording = Recordings.open(file, 1.0, notice -> {})) {
      return recording.read(Integer.MAX_VALUE);
    }
  }
}
