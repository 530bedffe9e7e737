package io.neurodrip.cli.options;

import io.neurodrip.cli.embedded.EmbeddedBroker;
import io.neurodrip.cli.embedded.LabAddress;
import io.neurodrip.cli.embedded.LabListener;
import io.neurodrip.cli.embedded.Teardown;
import io.neurodrip.core.BadInputException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The service's broker: a running one, or its own. */
public final class BrokerOptions {
  private static final int DEFAULT_PORT = 9092;

  @Option(
      names = "--kafka",
      paramLabel = "HOST:PORT",
      description = "A running broker, in place of the embedded one.")
  @Nullable String servers;

  @Option(
      names = "--kafka-port",
      paramLabel = "N",
      description = "Port of the embedded broker; 0 for any. Default: 9092.")
  @Nullable Integer port;

  @Option(
      names = "--kafka-bind",
      paramLabel = "ADDRESS",
      description =
          "Lets other machines reach the embedded broker here, with a password. ADDRESS:PORT also sets the port, which is else the one after --kafka-port.")
  @Nullable String bind;

  @Option(
      names = "--kafka-advertise",
      paramLabel = "HOST",
      description =
          "The name by which they know this machine. Default: the address of --kafka-bind.")
  @Nullable String advertised;

  @Option(names = "--kafka-tls", description = "Also encrypts their connections.")
  boolean tls;

  @Option(
      names = "--retention",
      paramLabel = "S",
      description = "How long the embedded broker keeps records. Default: 604800, a week.")
  double seconds = EmbeddedBroker.RETENTION_SECONDS;

  @Option(
      names = "--retention-size",
      paramLabel = "GIB",
      description = "The most that it keeps of each partition. Default: 4.")
  double gibibytes = EmbeddedBroker.RETENTION_GIBIBYTES;

  public boolean isEmbedded() {
    if (servers != null && (port != null || bind != null)) {
      throw new BadInputException(
          (port != null ? "--kafka-port" : "--kafka-bind")
              + " is for the embedded broker, so it cannot go with --kafka");
    }
    if (bind == null && (tls || advertised != null)) {
      throw new BadInputException(
          (tls ? "--kafka-tls" : "--kafka-advertise")
              + " is for other machines, so it needs --kafka-bind ADDRESS");
    }
    BadInputException.requirePositive("--retention", seconds);
    BadInputException.requirePositive("--retention-size", gibibytes);
    return servers == null;
  }

  /**
   * Starts the broker with no listener for other machines.
   *
   * @deprecated Use {@link #start(Path, LabListener, Teardown)}, which honours {@code
   *     --kafka-bind}.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public String start(Path folder, Teardown teardown) {
    return start(folder, null, teardown);
  }

  /** The listener for other machines, if one is asked for, with its clients' files in a folder. */
  public Optional<LabListener> labListener(Path folder) {
    int loopback = Objects.requireNonNullElse(port, DEFAULT_PORT);
    int usual = loopback < 1 || loopback >= 65_535 ? 0 : loopback + 1;
    return Optional.ofNullable(bind)
        .map(typed -> new LabListener(LabAddress.of(typed, usual, advertised), tls, folder));
  }

  /** Returns the broker's address. An embedded one is first started, with its log in a folder. */
  public String start(Path folder, @Nullable LabListener lab, Teardown teardown) {
    if (servers != null) {
      return servers;
    }
    int loopback = Objects.requireNonNullElse(port, DEFAULT_PORT);
    Map<String, String> retention = EmbeddedBroker.retaining(seconds, gibibytes);
    return teardown.start(() -> new EmbeddedBroker(folder, loopback, retention, lab)).address();
  }
}
