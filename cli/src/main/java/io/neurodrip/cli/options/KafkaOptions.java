package io.neurodrip.cli.options;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to talk to a broker. */
public final class KafkaOptions {
  @Option(
      names = "--prefix",
      paramLabel = "TEXT",
      description = "Prefix of the topics. Default: ${DEFAULT-VALUE}")
  String prefix = KafkaAccess.DEFAULT_PREFIX;

  @Option(
      names = "--kafka-config",
      paramLabel = "F.properties",
      description = "Settings for Kafka's clients.")
  @Nullable Path config;

  public KafkaAccess access(String servers, Console console) {
    Properties settings = new Properties();
    if (config != null) {
      try (Reader text = TextFile.open(config, console::notice)) {
        settings.load(text);
      } catch (IOException e) {
        throw FileErrors.cannot("read", config, e);
      } catch (IllegalArgumentException e) {
        throw new BadInputException(
            config + " has a backslash that starts no escape; write \\\\ for one", e);
      }
    }
    Map<String, String> stripped = new HashMap<>();
    settings.forEach((key, value) -> stripped.put(key.toString(), value.toString().strip()));
    return new KafkaAccess(servers, prefix, stripped);
  }
}
