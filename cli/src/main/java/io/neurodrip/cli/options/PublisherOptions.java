package io.neurodrip.cli.options;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.RecordingPublisher;
import io.neurodrip.core.BadInputException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a recording is published, and how it rides out an outage. */
public final class PublisherOptions {
  @Option(
      names = "--recording",
      paramLabel = "ID",
      description = "The recording's id. Default: the name of the file or stream.")
  @Nullable String id;

  @Option(
      names = "--buffer",
      paramLabel = "MIB",
      description = "What is held while the broker is away. Default: 64.")
  int buffer = (int) (RecordingPublisher.Outage.DEFAULTS.bufferBytes() >> 20);

  @Option(
      names = "--patience",
      paramLabel = "S",
      description = "How long to wait for a broker that is away. Default: 120.")
  double patience = (double) RecordingPublisher.Outage.DEFAULTS.patience().toSeconds();

  public String id(String otherwise) {
    String name = otherwise;
    while (name.getBytes(UTF_8).length > RecordingPublisher.MAX_ID_BYTES) {
      name = name.substring(0, name.offsetByCodePoints(name.length(), -1));
    }
    return id != null ? id : name;
  }

  public RecordingPublisher.Outage outage(Console console) {
    BadInputException.requirePositive("--buffer", buffer);
    BadInputException.requirePositive("--patience", patience);
    Duration wait = Duration.ofMillis((long) (1000 * Math.min(1e9, patience)));
    return new RecordingPublisher.Outage((long) buffer << 20, wait, console::notice);
  }
}
