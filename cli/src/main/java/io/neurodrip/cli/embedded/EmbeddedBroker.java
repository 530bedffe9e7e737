package io.neurodrip.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.commons.io.FileUtils;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;
import org.jspecify.annotations.Nullable;

/** A one-node KRaft cluster that listens on loopback, and for other machines only if asked. */
public final class EmbeddedBroker implements AutoCloseable {
  public static final double RETENTION_SECONDS = 7 * 86_400;
  public static final double RETENTION_GIBIBYTES = 4;

  private static final String HOST = "127.0.0.1";

  private final KafkaRaftServer server;
  private final String address;
  private final @Nullable Chore trimming;

  /**
   * Starts a broker with its log in a folder, which keeps everything; port 0 stands for any free
   * one.
   */
  public EmbeddedBroker(Path folder, int port) {
    this(folder, port, Map.of("log.retention.ms", "-1"));
  }

  /**
   * Starts a broker with these settings on top of ours. It goes on from a log that the folder
   * holds.
   */
  public EmbeddedBroker(Path folder, int port, Map<String, String> more) {
    this(folder, port, more, null);
  }

  /** Starts a broker that also has a second listener, for other machines. */
  public EmbeddedBroker(
      Path folder, int port, Map<String, String> more, @Nullable LabListener lab) {

    BrokerExit.explain(folder);
    boolean resumes = Files.exists(folder);
    int[] ports = claim(port);
    address = HOST + ":" + ports[0];
    String controller = HOST + ":" + ports[1];
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "1");
    settings.put("listeners", "CLIENTS://" + address + ",CONTROLLER://" + controller);
    settings.put("advertised.listeners", "CLIENTS://" + address);
    settings.put("inter.broker.listener.name", "CLIENTS");
    settings.put("listener.security.protocol.map", "CLIENTS:PLAINTEXT,CONTROLLER:PLAINTEXT");
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", "1@" + controller);
    if (folder.toAbsolutePath().toString().contains(",")) {
      throw new BadInputException(
          "Kafka cannot keep its log in " + folder + ", whose path has a comma");
    }
    settings.put("log.dirs", folder.toString());
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("transaction.state.log.replication.factor", "1");
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("transaction.state.log.num.partitions", "1");
    // More threads only take turns on the cores that the job needs.
    settings.put("num.network.threads", "1");
    settings.put("num.io.threads", "2");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("transaction.max.timeout.ms", Long.toString(Duration.ofDays(7).toMillis()));
    settings.put("message.max.bytes", Integer.toString(KafkaAccess.MAX_RECORD_BYTES));
    settings.put("log.cleaner.dedupe.buffer.size", "4194304");
    // Alone, it has nobody to hand its partitions to, and no heartbeat to miss. But it can come
    // back only once its last session has run out.
    settings.put("controlled.shutdown.enable", "false");
    settings.put("broker.session.timeout.ms", resumes ? "3000" : "3600000");
    settings.put("broker.heartbeat.interval.ms", "300");
    // A client that comes before the job has its topics made with these.
    settings.put("log.message.timestamp.type", "LogAppendTime");
    settings.putAll(more);
    Optional.ofNullable(lab).ifPresent(listener -> listener.configure(settings));
    UnmappingRetention retention =
        UnmappingRetention.isNeeded() ? new UnmappingRetention(settings) : null;
    try {
      if (!resumes) {
        format(folder);
      }
      server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
      server.startup();
      if (lab != null) {
        lab.admit(address);
      }
      trimming = retention == null ? null : retention.start(server);
    } catch (Exception e) {
      throw new ServiceException("the embedded Kafka broker did not start", e);
    }
  }

  /** The settings that keep records for so long, and at most so much of each partition. */
  public static Map<String, String> retaining(double seconds, double gibibytes) {
    long millis = (long) Math.ceil(Math.min(1e15, 1000 * seconds));
    long bytes = (long) Math.min(1e18, gibibytes * (1 << 30));
    String look = Long.toString(Math.max(1000, Math.min(60_000, millis / 4)));
    long segment = Math.max(2L * KafkaAccess.MAX_RECORD_BYTES, Math.min(1 << 26, bytes / 4));
    return Map.ofEntries(
        Map.entry("log.retention.ms", Long.toString(millis)),
        Map.entry("log.retention.bytes", Long.toString(bytes)),
        Map.entry("log.segment.bytes", Long.toString(segment)),
        Map.entry("log.roll.ms", Long.toString(Math.max(1000, millis / 8))),
        Map.entry("log.retention.check.interval.ms", look),
        Map.entry("log.segment.delete.delay.ms", "1000"),
        // The job gets time to read what has aged while the service was down.
        Map.entry("log.initial.task.delay.ms", look));
  }

  /**
   * Makes the log's folder under another name and then moves it, so that a crash leaves a whole one
   * or none.
   */
  private static void format(Path folder) throws Exception {
    Path draft = folder.resolveSibling(folder.getFileName() + ".new");
    FileUtils.deleteDirectory(draft.toFile());
    new Formatter()
        .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
        .setNodeId(1)
        .setClusterId(Uuid.randomUuid().toString())
        .addDirectory(draft.toString())
        .setMetadataLogDirectory(draft.toString())
        .setControllerListenerName("CONTROLLER")
        .run();
    Files.move(draft, folder, StandardCopyOption.ATOMIC_MOVE);
  }

  /** The broker's port and the controller's, both free a moment ago. */
  private static int[] claim(int port) {
    if (port < 0 || port > 65_535) {
      throw new BadInputException("--kafka-port must be 0 to 65535, not " + port);
    }
    try (ServerSocket broker = new ServerSocket(port, 1, InetAddress.getLoopbackAddress());
        ServerSocket controller = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return new int[] {broker.getLocalPort(), controller.getLocalPort()};
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on port %s (%s); choose another with --kafka-port, or use a running broker with --kafka"
              .formatted(port, e.getMessage()),
          e);
    }
  }

  /** The address for clients on this machine, as HOST:PORT. */
  public String address() {
    return address;
  }

  @Override
  public void close() {
    Optional.ofNullable(trimming).ifPresent(Chore::close);
    server.shutdown();
    server.awaitShutdown();
  }
}
