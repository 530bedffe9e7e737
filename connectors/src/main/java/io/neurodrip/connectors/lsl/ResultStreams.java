package io.neurodrip.connectors.lsl;

import com.fasterxml.jackson.databind.JsonNode;
import io.neurodrip.connectors.kafka.KafkaAccess;
import io.neurodrip.connectors.kafka.ResultReader;
import io.neurodrip.connectors.kafka.Topic;
import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.MulticastSocket;
import java.net.NetworkInterface;
import java.net.ServerSocket;
import java.net.SocketException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.common.KafkaException;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Offers the job's decisions, selections, alerts and activations as LSL streams.
 *
 * <p>A sample is stamped with the time of its event on LSL's clock. A recording's clock is related
 * to that by when its newest samples show in the previews: the quickest of the recent ones waited
 * least.
 */
@API(status = API.Status.INTERNAL)
public final class ResultStreams implements AutoCloseable {
  /** Each stream's name and source id begin with this. */
  public static final String PREFIX = "neurodrip-";

  private static final Logger LOG = LoggerFactory.getLogger(ResultStreams.class);
  private static final List<String> GROUPS = List.of("224.0.0.183", "239.255.172.215");
  private static final int KEPT_PREVIEWS = 50;
  private static final int MAX_RECORDINGS = 4096;

  /** By topic, the field that is a sample's first value. */
  private static final Map<Topic, String> VALUES =
      Map.of(
          Topic.DECISIONS, "predicted",
          Topic.SELECTIONS, "choice",
          Topic.ALERTS, "alert",
          Topic.ACTIVATIONS, "atom");

  private final Map<Topic, TextOutlet> outlets = new EnumMap<>(Topic.class);
  private final List<AutoCloseable> sockets = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** By take, how far LSL's clock was ahead of the recording's at its last previews. */
  private final Map<String, Deque<Double>> offsets = new LinkedHashMap<>(16, 0.75f, true);

  /**
   * Listens on an address, and on the port that outlets share.
   *
   * @param offered tells these results from others that this machine may offer
   */
  public ResultStreams(InetAddress bind, LslPorts ports, String session, String offered) {
    int port = ports.shared();
    Origin origin = Origin.of(session, offered + " " + bind.getHostAddress());
    try {
      DatagramSocket service = keep(ports.open(own -> new DatagramSocket(own, bind)));
      for (Map.Entry<Topic, String> stream : VALUES.entrySet()) {
        ServerSocket server = ports.open(own -> new ServerSocket(own, 0, bind));
        String name = PREFIX + stream.getKey().label();
        TextOutlet outlet =
            new TextOutlet(name, stream.getValue(), origin, server, service.getLocalPort());
        outlets.put(stream.getKey(), keep(outlet));
      }
      // Broadcasts reach only a socket that is bound to no address.
      InetAddress heard = bind.isLoopbackAddress() ? bind : null;
      MulticastSocket shared = keep(new MulticastSocket(new InetSocketAddress(heard, port)));
      if (!bind.isLoopbackAddress()) {
        join(shared, bind);
      }
      QueryResponder responder = new QueryResponder(List.copyOf(outlets.values()));
      List.of(service, shared).forEach(socket -> threads.execute(() -> responder.serve(socket)));
      outlets.values().forEach(outlet -> threads.execute(() -> outlet.accept(threads)));
    } catch (IOException e) {
      close();
      throw new BadInputException(
          "cannot offer LSL streams on port %s of %s (%s); check --lsl-bind and --lsl-port"
              .formatted(port, bind.getHostAddress(), e.getMessage()),
          e);
    }
  }

  private <T extends AutoCloseable> T keep(T socket) {
    sockets.add(socket);
    return socket;
  }

  private static void join(MulticastSocket socket, InetAddress bind) throws SocketException {
    for (NetworkInterface card :
        NetworkInterface.networkInterfaces()
            .filter(one -> bind.isAnyLocalAddress() || one.inetAddresses().anyMatch(bind::equals))
            .toList()) {
      for (String group : GROUPS) {
        try {
          socket.joinGroup(new InetSocketAddress(group, 0), card);
        } catch (IOException e) {
          LOG.debug("{} takes no multicast", card, e);
        }
      }
    }
  }

  /** From now on, passes on the results of a recording, or of all. */
  public void follow(KafkaAccess kafka, @Nullable String recording) {
    Set<Topic> topics = EnumSet.of(Topic.PREVIEWS);
    topics.addAll(VALUES.keySet());
    ResultReader reader = new ResultReader(kafka, topics);
    reader.skipToEnd();
    threads.execute(
        () -> {
          try (reader) {
            while (!threads.isShutdown()) {
              pass(reader, recording);
            }
          } catch (KafkaException e) {
            LOG.debug("while stopping", e);
          }
        });
  }

  private void pass(ResultReader reader, @Nullable String recording) {
    try {
      reader.poll(Duration.ofSeconds(1)).stream()
          .filter(result -> recording == null || recording.equals(result.recording()))
          .forEach(this::add);
    } catch (RuntimeException e) {
      if (!threads.isShutdown()) {
        LOG.warn("a result did not reach LSL: {}", e.toString());
        LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
      }
    }
  }

  private void add(ResultReader.Result result) {
    JsonNode json = result.json();
    double now = LslPorts.clock();
    String take = result.take() + " " + result.recording();
    Deque<Double> recent = offsets.computeIfAbsent(take, key -> new ArrayDeque<>());
    if (offsets.size() > MAX_RECORDINGS) {
      offsets.remove(offsets.keySet().iterator().next());
    }
    TextOutlet outlet = outlets.get(result.topic());
    if (result.topic() == Topic.PREVIEWS && json.has("received")) {
      recent.add(now - json.path("received").asDouble());
      if (recent.size() > KEPT_PREVIEWS) {
        recent.remove();
      }
    } else if (outlet != null && outlet.hasInlets()) {
      double onset = json.path(json.has("onset") ? "onset" : "time").asDouble();
      String value = json.path(Objects.requireNonNull(VALUES.get(result.topic()))).asText("");
      outlet.push(
          recent.isEmpty() ? now : Math.min(now, onset + Collections.min(recent)),
          result.topic() == Topic.ALERTS ? value + " " + json.path("state").asText() : value,
          json.toString());
    }
  }

  @Override
  public void close() {
    threads.shutdownNow();
    for (AutoCloseable socket : sockets) {
      try {
        socket.close();
      } catch (Exception e) {
        LOG.debug("while stopping", e);
      }
    }
  }
}
