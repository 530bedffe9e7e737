package io.neurodrip.cli.embedded;

import io.neurodrip.connectors.files.FileErrors;
import io.neurodrip.connectors.files.TextFile;
import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.SecurityOptions;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;

/** A cluster's REST port, and the settings that its client needs. */
@API(status = API.Status.INTERNAL)
public final class FlinkAddress {
  private static final Pattern ADDRESS =
      Pattern.compile("(?i)(?:(https?)://)?([^\\s/]+):(\\d{1,5})/?");

  private final Configuration configuration = new Configuration();

  /**
   * Reads the values of {@code --flink} and {@code --flink-config}.
   *
   * @param file in the form of Flink's {@code config.yaml}, of which only {@code security.ssl} is
   *     read
   */
  public FlinkAddress(String typed, @Nullable Path file) {
    Matcher parts = ADDRESS.matcher(typed);
    if (!parts.matches() || Integer.parseInt(parts.group(3)) > 65_535) {
      throw new BadInputException(
          "--flink must be HOST:PORT or https://HOST:PORT, such as localhost:8081, not " + typed);
    }
    if (file != null) {
      read(file);
    }
    configuration
        .set(RestOptions.ADDRESS, parts.group(2))
        .set(JobManagerOptions.ADDRESS, parts.group(2))
        .set(RestOptions.PORT, Integer.parseInt(parts.group(3)))
        .set(RestOptions.RETRY_MAX_ATTEMPTS, 2)
        .set(RestOptions.RETRY_DELAY, Duration.ofSeconds(1));
    if (parts.group(1) != null) {
      configuration.set(SecurityOptions.SSL_REST_ENABLED, parts.group(1).equalsIgnoreCase("https"));
    }
    // Flink has no default, so a certificate of a public authority would need a file too.
    if (!configuration.contains(SecurityOptions.SSL_REST_TRUSTSTORE)
        && !configuration.contains(SecurityOptions.SSL_TRUSTSTORE)) {
      Path authorities = Path.of(System.getProperty("java.home"), "lib", "security", "cacerts");
      configuration.set(SecurityOptions.SSL_REST_TRUSTSTORE, authorities.toString());
      configuration.set(SecurityOptions.SSL_REST_TRUSTSTORE_PASSWORD, "changeit");
    }
  }

  private void read(Path file) {
    try (Reader text = TextFile.open(file, notice -> {})) {
      add("", new Yaml(new LoaderOptions()).compose(text));
    } catch (IOException e) {
      throw FileErrors.cannot("read", file, e);
    } catch (YAMLException e) {
      // The parser quotes the line, which may hold a password.
      throw new BadInputException(file + " is not YAML; write it as Flink's config.yaml");
    }
    if (configuration.keySet().isEmpty()) {
      throw new BadInputException(
          file + " has no security.ssl setting, such as security.ssl.rest.truststore");
    }
  }

  private void add(String key, @Nullable Node node) {
    if (node instanceof MappingNode mapping) {
      for (NodeTuple entry : mapping.getValue()) {
        add((key.isEmpty() ? "" : key + ".") + text(entry.getKeyNode()), entry.getValueNode());
      }
    } else if (node != null && key.startsWith("security.ssl.")) {
      configuration.setString(key, text(node));
    }
  }

  private static String text(Node node) {
    return node instanceof SequenceNode list
        ? list.getValue().stream().map(FlinkAddress::text).collect(Collectors.joining(","))
        : node instanceof ScalarNode scalar ? scalar.getValue() : "";
  }

  public Configuration configuration() {
    return configuration;
  }

  public boolean hasTls() {
    return SecurityOptions.isRestSSLEnabled(configuration);
  }

  /** The address in the form that {@code --flink} takes. */
  @Override
  public String toString() {
    String host = configuration.get(RestOptions.ADDRESS);
    return (hasTls() ? "https://" : "") + host + ":" + configuration.get(RestOptions.PORT);
  }
}
