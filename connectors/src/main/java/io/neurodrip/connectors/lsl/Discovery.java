package io.neurodrip.connectors.lsl;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.neurodrip.connectors.recordings.StreamInfo;
import io.neurodrip.core.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.InterfaceAddress;
import java.net.NetworkInterface;
import java.net.PortUnreachableException;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.net.StandardSocketOptions;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds the streams of this machine, and of others only where asked to.
 *
 * @param multicast whether to ask the whole local network too
 * @param port the one that outlets share
 * @param session the lab's session id; the streams of other sessions are not found
 * @param ports that port with the outlets' own
 */
public record Discovery(
    List<InetAddress> peers, boolean multicast, int port, String session, LslPorts ports) {
  public static final int DEFAULT_PORT = 16_571;

  private static final int MAX_OUTLETS = 1000;
  private static final int REPEAT_MILLIS = 400;
  private static final int SITE_HOPS = 24;
  private static final List<String> GROUPS =
      List.of("255.255.255.255", "224.0.0.1", "224.0.0.183", "239.255.172.215");

  public Discovery {
    if (!session.matches("[^'\\p{Cntrl}]{1,200}")) {
      throw new BadInputException(
          "the LSL session id must be 1 to 200 characters with no apostrophe, not " + session);
    }
  }

  /** The outlets' own ports are the 32 after the shared one. */
  public Discovery(List<InetAddress> peers, boolean multicast, int port, String session) {
    this(peers, multicast, port, session, LslPorts.from(port));
  }

  /**
   * With the known peers of the lab's {@code lsl_api.cfg}, and with its ports and its session
   * unless others are given.
   */
  @API(status = API.Status.INTERNAL)
  public static Discovery ofLab(
      List<String> hosts, boolean multicast, @Nullable Integer port, @Nullable String session) {
    return ofLab(LabSettings.configured(), hosts, multicast, port, session);
  }

  static Discovery ofLab(
      LabSettings lab,
      List<String> hosts,
      boolean multicast,
      @Nullable Integer port,
      @Nullable String session) {
    LslPorts ports = port == null ? lab.ports() : LslPorts.from(port);
    Discovery given = of(hosts, multicast, DEFAULT_PORT, session == null ? lab.session() : session);
    return new Discovery(
        Stream.concat(given.peers.stream(), lab.peers().stream()).distinct().toList(),
        multicast,
        ports.shared(),
        given.session,
        ports);
  }

  /**
   * Looks in the default session.
   *
   * @deprecated Use {@link #of(List, boolean, int)}, which follows the lab's own session.
   */
  @Deprecated
  @SuppressWarnings("InlineMeSuggester")
  public Discovery(List<InetAddress> peers, boolean multicast, int port) {
    this(peers, multicast, port, LabSettings.DEFAULT_SESSION);
  }

  /** Looks in the session that the lab's {@code lsl_api.cfg} names. */
  public static Discovery of(List<String> hosts, boolean multicast, int port) {
    return of(hosts, multicast, port, LabSettings.configured().session());
  }

  public static Discovery of(List<String> hosts, boolean multicast, int port, String session) {
    List<InetAddress> peers = new ArrayList<>(List.of(InetAddress.getLoopbackAddress()));
    for (String host : hosts) {
      try {
        peers.add(InetAddress.getAllByName(host)[0]);
      } catch (UnknownHostException e) {
        throw new BadInputException("--peer names " + host + ", which is no known host", e);
      }
    }
    return new Discovery(peers.stream().distinct().toList(), multicast, port, session);
  }

  /** The streams that answer within a time, by name. */
  public List<Outlet> find(Duration time) {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    InetAddress bind = !multicast && peers.stream().allMatch(loopback::equals) ? loopback : null;
    Map<String, Outlet> found = new HashMap<>();
    try (DatagramSocket socket =
        ports.open(own -> new DatagramSocket(new InetSocketAddress(bind, own)))) {
      socket.setSoTimeout(50);
      String id = UUID.randomUUID().toString();
      String query =
          "LSL:shortinfo\r\nsession_id='%s'\r\n%s %s\r\n"
              .formatted(session, socket.getLocalPort(), id);
      long end = System.nanoTime() + time.toNanos();
      for (long ask = System.nanoTime(); System.nanoTime() < end; ) {
        if (System.nanoTime() >= ask) {
          ask += TimeUnit.MILLISECONDS.toNanos(REPEAT_MILLIS);
          query(socket, query.getBytes(UTF_8));
        }
        receive(socket, id + "\r\n")
            .filter(outlet -> List.of("", session).contains(outlet.info().field("session_id")))
            .filter(outlet -> found.size() < MAX_OUTLETS)
            .ifPresent(outlet -> found.putIfAbsent(outlet.uid(), outlet));
      }
    } catch (IOException e) {
      throw new UncheckedIOException("cannot look for streams: " + e.getMessage(), e);
    }
    Comparator<Outlet> byName = Comparator.comparing(outlet -> outlet.info().name());
    return found.values().stream().sorted(byName.thenComparing(Outlet::uid)).toList();
  }

  private void query(DatagramSocket socket, byte[] query) throws IOException {
    // A datagram to the shared port reaches only one of a host's outlets.
    for (InetAddress peer : peers) {
      ports.all().forEach(own -> send(socket, query, new InetSocketAddress(peer, own)));
    }
    if (!multicast) {
      return;
    }
    socket.setBroadcast(true);
    socket.setOption(StandardSocketOptions.IP_MULTICAST_TTL, SITE_HOPS);
    // Left to itself, the system sends through one card, and an amplifier often has its own.
    for (NetworkInterface card : NetworkInterface.networkInterfaces().toList()) {
      try {
        if (card.isUp() && !card.isLoopback()) {
          card.getInterfaceAddresses().stream()
              .map(InterfaceAddress::getBroadcast)
              .filter(Objects::nonNull)
              .forEach(all -> send(socket, query, new InetSocketAddress(all, port)));
          socket.setOption(StandardSocketOptions.IP_MULTICAST_IF, card);
          GROUPS.forEach(group -> send(socket, query, new InetSocketAddress(group, port)));
        }
      } catch (SocketException e) {
        // This card has no address, or has just gone.
      }
    }
  }

  private static void send(DatagramSocket socket, byte[] query, InetSocketAddress target) {
    try {
      socket.send(new DatagramPacket(query, query.length, target));
    } catch (IOException e) {
      // A network that is down must not hide the streams of the others.
    }
  }

  private static Optional<Outlet> receive(DatagramSocket socket, String echo) throws IOException {
    DatagramPacket packet = new DatagramPacket(new byte[1 << 16], 1 << 16);
    try {
      socket.receive(packet);
      if (!new String(packet.getData(), 0, packet.getLength(), ISO_8859_1).startsWith(echo)) {
        return Optional.empty();
      }
      byte[] xml = Arrays.copyOfRange(packet.getData(), echo.length(), packet.getLength());
      return Optional.of(new Outlet(packet.getAddress(), new StreamInfo(xml, "an outlet")));
    } catch (SocketTimeoutException | PortUnreachableException | BadInputException e) {
      return Optional.empty();
    }
  }
}
