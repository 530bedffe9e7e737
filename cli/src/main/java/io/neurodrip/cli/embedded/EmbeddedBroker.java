package io.neurodrip.cli.embedded;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.Properties;
import kafka.server.KafkaConfig;
import kafka.server.KafkaRaftServer;
import org.apache.kafka.common.Uuid;
import org.apache.kafka.common.utils.Time;
import org.apache.kafka.metadata.storage.Formatter;

/** A one-node KRaft cluster that listens on loopback only. */
public final class EmbeddedBroker implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  private final KafkaRaftServer server;
  private final String address;

  /** Starts a broker with its log in a folder; port 0 stands for any free one. */
  public EmbeddedBroker(Path folder, int port) {
    int[] ports = claim(port);
    address = HOST + ":" + ports[0];
    String controller = HOST + ":" + ports[1];
    Properties settings = new Properties();
    settings.put("process.roles", "broker,controller");
    settings.put("node.id", "1");
    settings.put("listeners", "PLAINTEXT://" + address + ",CONTROLLER://" + controller);
    settings.put("advertised.listeners", "PLAINTEXT://" + address);
    settings.put("controller.listener.names", "CONTROLLER");
    settings.put("controller.quorum.voters", "1@" + controller);
    settings.put("log.dir", folder.toString());
    settings.put("offsets.topic.replication.factor", "1");
    settings.put("offsets.topic.num.partitions", "1");
    settings.put("transaction.state.log.replication.factor", "1");
    settings.put("transaction.state.log.min.isr", "1");
    settings.put("transaction.state.log.num.partitions", "1");
    settings.put("group.initial.rebalance.delay.ms", "0");
    settings.put("message.max.bytes", "8388608");
    settings.put("log.cleaner.dedupe.buffer.size", "4194304");
    // Alone, it has nobody to hand its partitions to, and no heartbeat to miss.
    settings.put("controlled.shutdown.enable", "false");
    settings.put("broker.session.timeout.ms", "3600000");
    try {
      new Formatter()
          .setPrintStream(new PrintStream(OutputStream.nullOutputStream(), false, UTF_8))
          .setNodeId(1)
          .setClusterId(Uuid.randomUuid().toString())
          .addDirectory(folder.toString())
          .setMetadataLogDirectory(folder.toString())
          .setControllerListenerName("CONTROLLER")
          .run();
      server = new KafkaRaftServer(new KafkaConfig(settings, false), Time.SYSTEM);
      server.startup();
    } catch (Exception e) {
      throw new ServiceException("the embedded Kafka broker did not start", e);
    }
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
          "cannot listen on port "
              + port
              + " ("
              + e.getMessage()
              + "); choose another with --kafka-port, or use a running broker with --kafka",
          e);
    }
  }

  /** As HOST:PORT. */
  public String address() {
    return address;
  }

  @Override
  public void close() {
    server.shutdown();
    server.awaitShutdown();
  }
}
